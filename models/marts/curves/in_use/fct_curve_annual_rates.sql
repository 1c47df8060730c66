with rates as (
    select * from {{ ref('int_curve_rates') }}
),

bases as (
    select * from {{ ref('int_bases') }}
),

used as (
    select
        bases.curve_date,
        bases.curve_source,
        rates.curve_year,
        rates.treasury_rate_pct,
        rates.spread_pct,
        rates.spot_rate,
        rates.annual_spot_rate,
        rates.annual_forward_rate,
        rates.monthly_forward_rate,
        rates.discount_factor,
    from rates
    inner join bases on rates.basis_name = bases.basis_name
    where rates.basis_name = 'book' and bases.curve_fault is null
)

{{ stamped('used') }}
