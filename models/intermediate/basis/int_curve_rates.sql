{{ config(materialized='table') }}

with bases as (
    select * from {{ ref('int_bases') }}
),

curves as (
    select * from {{ ref('stg_yield_curves') }}
),

tenors as (
    select
        bases.basis_name,
        curves.tenor_years,
        curves.treasury_rate_pct,
        curves.spread_pct,
        (curves.treasury_rate_pct + curves.spread_pct) / 100 as spot_rate,
    from bases
    inner join curves
        on bases.curve_set = curves.curve_set and bases.curve_date = curves.curve_date
),

segments as (
    select
        *,
        lead(tenor_years, 1, 32) over by_tenor as next_tenor_years,
        lead(spot_rate, 1, spot_rate) over by_tenor as next_spot_rate,
    from tenors
    window by_tenor as (partition by basis_name order by tenor_years)
),

segment_years as (
    select
        *,
        cast(unnest(range(tenor_years, next_tenor_years)) as integer) as curve_year,
    from segments
),

-- Linear between tenors and flat past 30 years. Year 31 stands for all later years.
interpolated as (
    select
        basis_name,
        curve_year,
        if(curve_year = tenor_years, treasury_rate_pct, null) as treasury_rate_pct,
        if(curve_year = tenor_years, spread_pct, null) as spread_pct,
        spot_rate
        + (next_spot_rate - spot_rate)
        * (curve_year - tenor_years) / (next_tenor_years - tenor_years) as spot_rate,
    from segment_years
),

annual as (
    select
        *,
        power(1 + spot_rate / 2, 2) - 1 as annual_spot_rate,
        power(1 + spot_rate / 2, -2 * curve_year) as discount_factor,
    from interpolated
),

forwards as (
    select
        *,
        lag(discount_factor, 1, 1.0) over (partition by basis_name order by curve_year)
        / discount_factor - 1 as annual_forward_rate,
    from annual
),

monthly as (
    select
        *,
        power(1 + annual_forward_rate, 1 / 12) - 1 as monthly_forward_rate,
    from forwards
)

select * from monthly
