{{ config(materialized='table') }}

with bases as (
    select * from {{ ref('income_value', 'int_bases') }}
),

curves as (
    select * from {{ ref('income_value', 'stg_yield_curves') }}
),

tenors as (
    select
        bases.basis_name,
        curves.tenor_years,
        curves.treasury_rate_pct,
        curves.spread_pct,
    from bases
    inner join curves
        on bases.curve_set = curves.curve_set and bases.curve_date = curves.curve_date
),

expanded as (
    {{ expand_curve('tenors') }}
)

select * from expanded
