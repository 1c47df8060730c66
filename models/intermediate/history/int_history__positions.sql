{% set is_landed = var('inputs_are_landed') %}

select
    *,
    'valued' as standing,
    cast(null as varchar) as distributor_sent,
from {{ source('stored', 'fct_positions') if is_landed else ref('income_value', 'fct_positions') }}

union all by name

select * rename (gap as standing)
from {{
    source('stored', 'fct_position_gaps') if is_landed else ref('income_value', 'fct_position_gaps')
}}
where gap != 'awaited'

{% if is_landed %}
    union all by name
    select * from {{ ref('income_value', 'int_holdings') }}
{% endif %}
