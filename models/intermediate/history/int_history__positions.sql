{% if var('inputs_are_landed') %}
    select * from {{ ref('int_holdings') }}
    where standing = 'valued'
    union all by name
    select * from {{ source('stored', 'fct_positions') }}
{% else %}
    select * from {{ ref('fct_positions') }}
{% endif %}
