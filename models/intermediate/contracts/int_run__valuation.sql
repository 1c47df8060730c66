{{ config(tags=['valuation']) }}

with counts as (
    {{ run_counts(ref('base_contracts'), ref('int_load_parts')) }}
),

basis as (
    select * exclude (basis_name, valuation_date, curve_set, curve_fault)
    from {{ ref('int_bases') }}
    where basis_name = 'book' and curve_fault is null
),

totals as (
    select
        count(warnings) filter (where income_value is not null) as contracts_warned,
        count(*) filter (where status = 'passed_over') as rows_passed_over,
        cast(coalesce(sum(income_value), 0) as decimal(18, 2)) as income_value,
    from {{ ref('int_contracts__results') }}
)

select
    counts.*,
    basis.*,
    totals.*,
from counts
cross join totals
left join basis on true
