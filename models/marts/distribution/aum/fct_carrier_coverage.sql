with loads as (
    select * from {{ ref('int_history__loads') }}
),

dates as (
    select distinct valuation_date from loads
),

carriers as (
    select distinct carrier from loads
),

coverage as (
    select
        dates.valuation_date,
        carriers.carrier,
        loads.valuation_date < dates.valuation_date as is_missing,
        loads.valuation_date as last_reported_date,
        loads.income_value as last_reported_value,
        if(loads.valuation_date = dates.valuation_date, loads.income_value, 0) as income_value,
    from dates
    cross join carriers
    asof join loads
        on carriers.carrier = loads.carrier and dates.valuation_date >= loads.valuation_date
)

select * from coverage
