{{ in_group('movements') }}

{% if var('inputs_are_landed') %}
    select * from {{ ref('income_value', 'int_holdings') }}
    where standing = 'valued'
    union all by name
    select * from {{ source('stored', 'fct_positions') }}
{% else %}
    select * from {{ ref('income_value', 'fct_positions') }}
{% endif %}
