{{ in_group('reserves') }}

with chosen as (
    {{ supplied_or_seed('product_schedules', {
        'product_code': 'varchar',
        'schedule': 'varchar',
        'from_year_or_age': 'integer',
        'rate_pct': 'decimal(18, 8)',
    }) }}
)

-- The audit keeps the seed's rows, which no user's table may move.
select
    'book' as basis_name,
    *,
from chosen
union all by name
select
    'ag33' as basis_name,
    *,
from {{ ref('income_value', 'product_schedules') }}
