{{ config(materialized='table') }}

-- A load that was added to stands on several runs.
with runs as (
    select distinct
        run_id,
        valuation_date,
        age_rule,
        mortality_table,
        improvement_scale,
    from {{ ref('income_value', 'int_history__values') }}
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
    select
        runs.* exclude (run_id), -- noqa: RF02
        tenors.tenors,
        curves.monthly_forward_rates,
        mortality.*,
    from runs
    inner join curves on runs.run_id = curves.run_id
    inner join tenors on runs.run_id = tenors.run_id
    inner join mortality on runs.run_id = mortality.run_id
)

select * from bases
