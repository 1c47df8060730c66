{{ in_group('dimensions') }}

with valued_on as (
    {{ rows_of_facts(
        dict(marts_of_other_books(), carrier_loads='valuation', fct_daily_values='revaluation'),
        ['valuation_date'],
    ) }}
),

years as (
    select
        make_date(min(year(valuation_date)), 1, 1) as first_day,
        make_date(max(year(valuation_date)), 12, 31) as last_day,
    from valued_on
),

days as (
    select cast(unnest(generate_series(first_day, last_day, interval 1 day)) as date) as date_day
    from years
),

loaded as (
    select distinct valuation_date from {{ ref('income_value', 'carrier_loads') }}
)

select
    days.date_day,
    cast(year(days.date_day) as integer) as calendar_year,
    concat(year(days.date_day), ' Q', quarter(days.date_day)) as calendar_quarter,
    strftime(days.date_day, '%Y-%m') as calendar_month,
    days.date_day = last_day(days.date_day) as is_month_end,
    loaded.valuation_date is not null as has_positions,
    coalesce(loaded.valuation_date = max(loaded.valuation_date) over (), false) as is_latest,
from days
left join loaded on days.date_day = loaded.valuation_date
