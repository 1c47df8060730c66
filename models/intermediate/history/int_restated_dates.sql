{{ config(materialized='table', tags=['valuation']) }}

with loads as (
    select * from {{ ref('int_history__loads') }}
),

this_build as (
    select distinct valuation_date from {{ ref('int_loads') }}
),

dates as (
    select
        valuation_date,
        lag(valuation_date) over (order by valuation_date) as opening_date,
    from loads
    group by valuation_date
),

restated as (
    select dates.*
    from dates
    inner join this_build on this_build.valuation_date in (dates.valuation_date, dates.opening_date)
)

select * from restated
