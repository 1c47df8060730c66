{{ config(materialized='table') }}

with loads as (
    select * from {{ ref('int_history__loads') }}
),

curve_rates as (
    {{ with_earlier_runs('fct_curve_annual_rates') }}
),

mortality_rates as (
    {{ with_earlier_runs('fct_projected_mortality') }}
),

curves as (
    {{ list_forward_rates('curve_rates', key='run_id') }}
),

tenors as (
    select
        run_id,
        list(struct_pack(tenor_years := curve_year, treasury_rate_pct, spread_pct)) as tenors,
    from curve_rates
    where treasury_rate_pct is not null
    group by run_id
),

mortality as (
    {{ list_mortality('mortality_rates', key='run_id') }}
),

bases as (
    select distinct on (loads.run_id)
        loads.valuation_date,
        tenors.tenors,
        curves.monthly_forward_rates,
        mortality.*,
    from loads
    inner join curves on loads.run_id = curves.run_id
    inner join tenors on loads.run_id = tenors.run_id
    inner join mortality on loads.run_id = mortality.run_id
)

select * from bases
