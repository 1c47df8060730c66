{{ in_group('calibration') }}
{{ config(materialized='table') }}

{% set form = [
    'gender', 'age', 'joint_gender', 'joint_age', 'survivor_pct', 'payout_option', 'certain_years',
    'first_payment_months',
] %}

with quotes as (
    select * from {{ ref('income_value', 'stg_quotes') }}
),

settings as (
    select * from {{ ref('income_value', 'stg_settings') }}
),

-- Where a scenario has ratings at all, an unrated carrier does not count as rated A.
scenarios as (
    select
        {{ form | join(', ') }},
        count(*) as quotes_read,
        count(carrier) > 0 as has_carriers,
        if(
            count(is_a_or_better) = 0,
            list(premium order by premium),
            coalesce(list(premium order by premium) filter (where is_a_or_better), [])
        ) as premiums,
    from quotes
    group by all
),

-- A price with no carrier is an average already.
counted as (
    select
        scenarios.*,
        if(scenarios.has_carriers, settings.quotes_dropped, 0) as quotes_dropped,
        len(scenarios.premiums) as quotes_eligible,
        if(scenarios.has_carriers, settings.quotes_dropped + settings.quotes_averaged, 1)
            as quotes_needed,
    from scenarios
    cross join settings
),

averaged as (
    select
        {{ form | join(', ') }},
        cast(first_payment_months // 12 as integer) as deferral_years,
        quotes_read,
        quotes_eligible,
        case
            when quotes_eligible < quotes_needed
                then {{ refuse(
                    "'Too few quotes in ', sum(if(quotes_eligible < quotes_needed, 1, 0)) over (), "
                    ~ "' of the scenarios. ', gender, age, "
                    ~ "' deferred ', deferral_years, ' certain ', certain_years, ' has ', "
                    ~ "quotes_eligible, ' that count, of ', quotes_read, ', but ', quotes_needed, "
                    ~ "' are needed to drop the lowest ', quotes_dropped, ' and average the next ', "
                    ~ "quotes_needed - quotes_dropped, '. See --drop-lowest and --average.'"
                ) }}
            else list_avg(premiums[quotes_dropped + 1:quotes_needed])
        end as average_premium,
    from counted
)

select * from averaged
