{{ config(tags=['valuation']) }}

with counts as (
    {{ run_counts(ref('base_contracts'), ref('int_load_parts')) }}
),

basis as (
    select * exclude (basis_name, valuation_date, curve_set) from {{ ref('int_bases') }}
    where basis_name = 'book'
),

totals as (
    select
        count(warnings) as contracts_warned,
        cast(coalesce(sum(income_value), 0) as decimal(18, 2)) as income_value,
    from {{ ref('int_contracts__results') }}
    where reasons is null
)

select
    counts.*,
    basis.*,
    totals.*,
from counts
cross join basis
cross join totals
