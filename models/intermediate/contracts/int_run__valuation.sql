{{ config(tags=['valuation']) }}

with bases as (
    select * from {{ ref('int_bases') }}
),

results as (
    select * from {{ ref('int_contracts__results') }}
),

-- Counted at the input, apart from the valuation, so that a lost or doubled row shows.
input_rows as (
    select count(*) as rows_read
    from {{ ref('base_contracts') }}
    where basis_name = 'book'
),

totals as (
    select
        count(income_value) as contracts_valued,
        count(reasons) as rows_rejected,
        count(*) filter (where reasons is null and warnings is not null) as contracts_warned,
        cast(coalesce(sum(income_value), 0) as decimal(18, 2)) as income_value,
    from results
),

described as (
    select
        'income_value' as subject,
        bases.valuation_date,
        bases.curve_date,
        bases.curve_source,
        bases.mortality_table,
        bases.improvement_scale,
        bases.projection_year,
        bases.age_rule,
        bases.cpi_rate_pct,
        bases.cpi_month,
        bases.is_standard_basis,
        input_rows.rows_read,
        totals.contracts_valued,
        totals.rows_rejected,
        totals.contracts_warned,
        totals.income_value,
    from bases
    cross join input_rows
    cross join totals
    where bases.basis_name = 'book'
)

select * from described
