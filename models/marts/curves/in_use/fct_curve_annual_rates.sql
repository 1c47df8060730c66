{{ waits_for('int_loads') }}

with rates as (
    select * from {{ ref('income_value', 'int_curve_rates') }}
),

bases as (
    select * from {{ ref('income_value', 'int_bases') }}
),

used as (
    select
        books.run_id,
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
    inner join {{ book_runs() }} as books on rates.basis_name = books.basis_name
    where bases.curve_fault is null
)

select * from used
