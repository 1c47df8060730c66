{{ config(materialized='table') }}

with dates as (
    {{ restated_dates('checks') }}
),

loads as (
    select
        *,
        lag(valuation_date) over by_carrier as previous_date,
        lag(valuation_date, 2) over by_carrier as second_previous_date,
        lag(valuation_date, 3) over by_carrier as third_previous_date,
        lag(run_id) over by_carrier as previous_run_id,
        lag(rows_read) over by_carrier as previous_rows_read,
        lag(contracts_valued) over by_carrier as previous_contracts,
        lag(rows_rejected) over by_carrier as previous_rows_rejected,
    from {{ ref('int_history__loads') }}
    window by_carrier as (partition by carrier order by valuation_date)
),

bases as (
    select
        *,
        [x.treasury_rate_pct + x.spread_pct for x in list_sort(tenors)] as rates_pct,
    from {{ ref('int_history__bases') }}
),

checked as (
    select
        cast(row_number() over (order by loads.valuation_date, loads.carrier) as integer)
            as load_number,
        loads.*,
        dates.* exclude (valuation_date), -- noqa: RF02
        (loads.valuation_date - loads.previous_date) / 365.25 as years,
        [(x[1] - x[2]) / 100 for x in list_zip(later.rates_pct, earlier.rates_pct)] as rate_moves,
        list_min(rate_moves) as least_move,
        list_max(rate_moves) as greatest_move,
        map(['M', 'F'], [earlier.male_mortality, earlier.female_mortality]) as mortality,
    from loads
    inner join dates on loads.valuation_date = dates.valuation_date
    left join bases as later on loads.run_id = later.run_id
    left join bases as earlier on loads.previous_run_id = earlier.run_id
)

select * from checked
