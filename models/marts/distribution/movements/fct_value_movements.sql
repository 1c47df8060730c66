{{ in_group('movements') }}
{{ config(materialized=large_mart()) }}

select
    *,
    {{ advisor_key() }} as advisor_key,
from {{ ref('income_value', 'int_movements__itemised') }}

union all by name

{{ untouched_rows('fct_value_movements', 'movements') }}
