{{ config(materialized=large_mart()) }}
{{ in_group('movements') }}

select
    *,
    {{ advisor_key() }} as advisor_key,
from {{ ref('income_value', 'int_movements__itemised') }}

union all by name

{{ untouched_rows('fct_value_movements', 'movements') }}
