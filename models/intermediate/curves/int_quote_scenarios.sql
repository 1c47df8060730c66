{{ in_group('calibration') }}
{{ config(materialized='table') }}

with quotes as (
    select * from {{ ref('income_value', 'stg_quotes') }}
),

settings as (
    select * from {{ ref('income_value', 'stg_settings') }}
),

-- Where a scenario has ratings at all, an unrated carrier does not count as rated A.
scenarios as (
    select
        gender,
        age,
        deferral_years,
        certain_years,
        count(*) as quotes_read,
        if(
            count(is_a_or_better) = 0,
            list(premium order by premium),
            coalesce(list(premium order by premium) filter (where is_a_or_better), [])
        ) as premiums,
    from quotes
    group by all
),

counted as (
    select
        scenarios.*,
        settings.quotes_dropped,
        len(scenarios.premiums) as quotes_eligible,
        settings.quotes_dropped + settings.quotes_averaged as quotes_needed,
    from scenarios
    cross join settings
),

averaged as (
    select
        gender,
        age,
        deferral_years,
        certain_years,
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
