{{ in_group('revaluation') }}

with totals as (
    select count(*) as rows_read from {{ ref('income_value', 'fct_daily_values') }}
    where run_id = (select x.run_id from {{ ref('income_value', 'stg_settings') }} as x)
)

select
    'revaluation' as subject,
    bases.* exclude (basis_name, curve_set, curve_fault), -- noqa: RF02
    totals.rows_read,
from {{ ref('income_value', 'int_bases') }} as bases
cross join totals
where bases.basis_name = 'book' and totals.rows_read > 0
