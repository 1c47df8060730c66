-- INCOME VALUE without a UDF, by joining contracts to months. It covers the commonest contracts:
-- fixed, level, monthly, in payment, and for one or two lives with or without a period.
with chosen as (
    select
        *,
        date_sub('month', payment_start_date, valuation_date - 1) + 1 as first_step,
        cast(payment_start_date + to_months(first_step) as date) as first_date,
        cast(payment_start_date + to_months(first_step - 1) as date) as date_before,
    from marts.fct_contract_terms
    where
        payout_option in ('LO', 'LC')
        and months_per_payment = 1
        and payment_start_date < valuation_date
        and coalesce(increase_rate, assumed_interest_rate) is null
        and coalesce(payout_change_date, primary_death_date, secondary_death_date) is null
    order by contract_id
    limit $1
),

whole_ages as (
    select
        *,
        coalesce(product(1 - projected_rate) over younger, 1) as alive,
    from marts.fct_projected_mortality
    window younger as (
        partition by gender order by age rows between unbounded preceding and 1 preceding
    )
),

-- One integer holds gender and age in months, since that is the cheapest key to join on.
survivors as (
    select
        if(whole_ages.gender = 'F', 2000, 0) + 12 * whole_ages.age + months.months_on as life,
        whole_ages.alive * (1 - whole_ages.projected_rate * months.months_on / 12) as alive,
        whole_ages.alive * whole_ages.projected_rate / 12 as dying,
    from whole_ages
    cross join range(12) as months (months_on)
),

discounts as (
    select
        months.months_on,
        ln(1 + rates.monthly_forward_rate) as force_of_interest,
        rates.discount_factor
        * power(1 + rates.monthly_forward_rate, rates.curve_month - months.months_on) as discount,
    from range(1400) as months (months_on)
    inner join marts.fct_curve_monthly_rates as rates
        on rates.curve_month = least(months.months_on + 1, 361)
),

contracts as materialized (
    select
        contract_id,
        payment_amount,
        row_number() over () as contract_number,
        (first_date - valuation_date) / (first_date - date_before) as part_month,
        date_sub('month', payment_start_date, period_end_date) - first_step as certain_months,
        greatest(116 * 12 - least(primary_age_months, secondary_age_months), certain_months)
            as months_left,
        if(primary_gender = 'F', 2000, 0) + primary_age_months as life_1,
        if(secondary_gender = 'F', 2000, 0) + secondary_age_months as life_2,
        coalesce(primary_survivor_share, 1) as share_1,
        coalesce(secondary_survivor_share, 1) as share_2,
    from chosen
),

payments as (
    select
        contracts.*,
        one.alive as alive_1,
        two.alive as alive_2,
        unnest(range(contracts.months_left)) as months_on,
    from contracts
    inner join survivors as one on contracts.life_1 = one.life
    left join survivors as two on contracts.life_2 = two.life
),

factored as (
    select
        payments.*,
        coalesce((one.alive - payments.part_month * one.dying) / payments.alive_1, 0) as p1,
        coalesce((two.alive - payments.part_month * two.dying) / payments.alive_2, 0) as p2,
        discounts.discount * exp(-discounts.force_of_interest * payments.part_month) as discount,
    from payments
    inner join discounts on payments.months_on = discounts.months_on
    left join survivors as one on payments.life_1 + payments.months_on = one.life
    left join survivors as two on payments.life_2 + payments.months_on = two.life
),

annuity_factors as (
    select
        contract_number,
        sum(
            discount * if(
                months_on < certain_months,
                1,
                p1 * p2 + share_1 * p1 * (1 - p2) + share_2 * p2 * (1 - p1)
            )
        ) as annuity_factor,
    from factored
    group by contract_number
)

select
    contracts.contract_id,
    contracts.payment_amount * annuity_factors.annuity_factor as income_value,
from contracts
inner join annuity_factors on contracts.contract_number = annuity_factors.contract_number
order by contracts.contract_id
