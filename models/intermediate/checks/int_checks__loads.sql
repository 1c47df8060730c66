{{ config(materialized='table') }}

with dates as (
    {{ restated_dates('checks') }}
),

scoped as (
    select
        loads.*,
        scopes.complete_distributors as own_scope,
    from {{ ref('income_value', 'int_history__loads') }} as loads
    left join {{ ref('income_value', 'int_history__scopes') }} as scopes
        on loads.valuation_date = scopes.valuation_date and loads.carrier = scopes.carrier
),

loads as (
    select
        *,
        lag(valuation_date) over by_carrier as previous_date,
        lag(valuation_date, 2) over by_carrier as second_previous_date,
        lag(valuation_date, 3) over by_carrier as third_previous_date,
        lag(run_id) over by_carrier as previous_run_id,
        lag(rows_read) over by_carrier as previous_rows_read,
        rows_read - rows_rejected as contracts_held,
        lag(rows_read - rows_rejected) over by_carrier as previous_contracts,
        coalesce(lag(contracts_received) over by_carrier, 0) as previous_received,
        lag(own_scope) over by_carrier as previous_scope,
        lag(rows_rejected) over by_carrier as previous_rows_rejected,
    from scoped
    window by_carrier as (partition by carrier order by valuation_date)
),

bases as (
    select
        *,
        [x.treasury_rate_pct + x.spread_pct for x in list_sort(tenors)] as rates_pct,
    from {{ ref('income_value', 'int_history__bases') }}
),

-- Where a load has no curve of its own, rates may have moved 100 basis points either way.
checked as (
    select
        cast(row_number() over (order by loads.valuation_date, loads.carrier) as integer)
            as load_number,
        loads.*,
        dates.* exclude (valuation_date), -- noqa: RF02
        case
            when loads.own_scope is null then loads.previous_scope
            when loads.previous_scope is null then loads.own_scope
            else list_intersect(loads.own_scope, loads.previous_scope)
        end as complete_distributors,
        (loads.valuation_date - loads.previous_date) / 365.25 as years,
        [(x[1] - x[2]) / 100 for x in list_zip(later.rates_pct, earlier.rates_pct)] as rate_moves,
        coalesce(list_min(rate_moves), -0.01) as least_move,
        coalesce(list_max(rate_moves), 0.01) as greatest_move,
        map(['M', 'F'], [earlier.male_mortality, earlier.female_mortality]) as mortality,
    from loads
    inner join dates on loads.valuation_date = dates.valuation_date
    left join bases as later on loads.run_id = later.run_id
    left join bases as earlier on loads.previous_run_id = earlier.run_id
)

select * from checked
