-- INCOME VALUE without a UDF, by joining contracts to months. It covers the commonest contracts:
-- fixed, level, monthly, in payment, and for one or two lives with or without a period.
with contracts as (
    select
        terms.*,
        published.income_value,
        date_sub('month', terms.payment_start_date, valuation_date - 1) + 1 as first_step,
    from marts.fct_contract_terms as terms
    inner join marts.fct_income_values as published using (valuation_date, contract_id)
    where
        terms.payout_option in ('LO', 'LC')
        and terms.months_per_payment = 1
        and terms.payment_start_date < valuation_date
        and coalesce(terms.increase_rate, terms.assumed_interest_rate) is null
        and coalesce(payout_change_date, primary_death_date, secondary_death_date) is null
    order by contract_id
    limit $1
),

timed as (
    select
        *,
        cast(payment_start_date + to_months(first_step) as date) as first_date,
        (first_date - valuation_date)
        / (first_date - cast(payment_start_date + to_months(first_step - 1) as date)) as part,
        date_sub('month', payment_start_date, period_end_date) - first_step as certain_months,
        greatest(116 * 12 - least(primary_age_months, secondary_age_months), certain_months)
            as months_left,
    from contracts
),

whole_ages as (
    select
        *,
        coalesce(
            product(1 - projected_rate)
            over (partition by gender order by age rows unbounded preceding exclude current row),
            1
        ) as alive,
    from marts.fct_projected_mortality
),

survivors as (
    select
        gender,
        12 * age + months.month as age_months,
        alive * (1 - projected_rate * months.month / 12) as alive,
        alive * projected_rate / 12 as dying,
    from whole_ages
    cross join range(12) as months (month)
),

discounts as (
    select
        months.month,
        rates.monthly_forward_rate,
        rates.discount_factor
        * power(1 + rates.monthly_forward_rate, rates.curve_month - months.month) as discount,
    from range(1400) as months (month)
    inner join marts.fct_curve_monthly_rates as rates
        on rates.curve_month = least(months.month + 1, 361)
),

payments as (
    select
        timed.*,
        one.alive as primary_alive,
        two.alive as secondary_alive,
        unnest(range(timed.months_left)) as month,
    from timed
    inner join survivors as one
        on timed.primary_gender = one.gender and timed.primary_age_months = one.age_months
    left join survivors as two
        on timed.secondary_gender = two.gender and timed.secondary_age_months = two.age_months
),

expected as (
    select
        contract_id,
        income_value,
        coalesce((one.alive - part * one.dying) / primary_alive, 0) as p1,
        coalesce((two.alive - part * two.dying) / secondary_alive, 0) as p2,
        payment_amount * discount * power(1 + monthly_forward_rate, -part) * if(
            month < certain_months,
            1,
            p1 * p2
            + coalesce(primary_survivor_share, 1) * p1 * (1 - p2)
            + coalesce(secondary_survivor_share, 1) * p2 * (1 - p1)
        ) as present_value,
    from payments
    inner join discounts using (month)
    left join survivors as one
        on primary_gender = one.gender and primary_age_months + month = one.age_months
    left join survivors as two
        on secondary_gender = two.gender and secondary_age_months + month = two.age_months
)

select contract_id, sum(present_value) as value, any_value(income_value)::double as published
from expected
group by contract_id
