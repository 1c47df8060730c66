{{ in_group('payout-reserves') }}

-- VM-V leaves out variable annuities.
with contracts as (
    select * from {{ ref('income_value', 'int_history__contracts') }}
    where
        {{ is_restated('payout-reserves') }}
        and year(issue_date) >= 2018
        and assumed_interest_rate is null
),

buckets as (
    select * from {{ ref('income_value', 'valuation_buckets') }}
),

at_issue as (
    select
        *,
        payout_option != 'PC' as is_life_contingent,
        date_sub('year', greatest(primary_birth_date, secondary_birth_date), issue_date)
            as issue_age,
        coalesce(increase_rate, 0) as growth,
        coalesce(365.25 / nullif(days_per_payment, 0), 12 / nullif(months_per_payment, 0))
            as payments_a_year,
        payment_amount
        / power(1 + growth, greatest(date_sub('year', payment_start_date, valuation_date), 0))
            as first_payment,
    from contracts
),

-- An installment refund is certain until the payments, rising once a year, return the premium.
refunds as (
    select
        *,
        if(payout_option = 'IR', premium / nullif(first_payment * payments_a_year, 0), null)
            as level_years,
        if(growth = 0, 0, floor(ln(greatest(1 + level_years * growth, 1e-9)) / ln(1 + growth)))
            as whole_years,
        if(growth = 0, 0, (power(1 + growth, whole_years) - 1) / growth) as level_years_paid,
        whole_years + (level_years - level_years_paid) / power(1 + growth, whole_years)
            as refund_years,
    from at_issue
),

-- The payments after the first that are certain.
counted as (
    select
        *,
        case
            when payments_a_year is null then 0
            when payout_option = 'IR'
                then ceil(least(refund_years, 100) * payments_a_year - 1e-6) - 1
            when payout_option not in ('LC', 'PC') then 0
            when days_per_payment > 0
                then (period_end_date - 1 - payment_start_date) // days_per_payment
            else date_sub('month', payment_start_date, period_end_date - 1) // months_per_payment
        end as later_payments,
        cast(greatest(later_payments, 0) as integer) as steps,
        payment_start_date + if(
            days_per_payment > 0,
            to_days(steps * days_per_payment),
            to_months(steps * coalesce(months_per_payment, 0))
        ) as period_ends_on,
    from refunds
),

periods as (
    select
        *,
        cast((greatest(date_sub('month', issue_date, period_ends_on), 0) + 6) // 12 as integer)
            as reference_period_years,
        if(is_life_contingent, greatest(issue_age, 0), 0) as bucket_age,
    from counted
),

bucketed as (
    select
        periods.valuation_date,
        periods.carrier,
        periods.contract_id,
        periods.reference_period_years,
        buckets.bucket,
        concat_ws(
            '; ',
            case
                when
                    (periods.primary_birth_date is null and periods.primary_death_date is not null)
                    or (
                        periods.secondary_birth_date is null
                        and periods.secondary_death_date is not null
                    )
                    then 'the bucket goes without the birth date of an annuitant who has died'
            end,
            case
                when
                    periods.payout_option = 'IR'
                    and (
                        periods.increase_type = 'CPI'
                        or periods.payout_change_date is not null
                        or (
                            least(periods.primary_survivor_share, periods.secondary_survivor_share)
                            < 1
                            and periods.primary_age_months + periods.secondary_age_months is null
                        )
                    )
                    then 'the bucket rests on a refund period estimated from the payment in force'
            end,
            case
                when periods.premium >= 250000000
                    then 'VM-V gives a contract of $250 million a daily rate, not its quarter''s'
            end
        ) as warnings,
    from periods
    inner join buckets
        on
            periods.is_life_contingent = buckets.is_life_contingent
            and periods.bucket_age between buckets.from_age and coalesce(buckets.to_age, 999)
            and periods.reference_period_years
            between buckets.from_period_years and coalesce(buckets.to_period_years, 999)
)

select * from bucketed
