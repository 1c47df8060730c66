{% if var('inputs_are_landed') %}
    select * from {{ source('stored', 'scopes') }}
{% else %}
    select
        valuation_date,
        carrier,
        cast([] as varchar[]) as complete_distributors,
    from {{ ref('income_value', 'int_history__loads') }}
    where false
{% endif %}
