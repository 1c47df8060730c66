{{ config(materialized=large_mart()) }}

-- depends_on: {{ ref('int_loads') }}

with valued as (
    select * exclude (reasons) from {{ ref('int_contracts__results') }}
    where reasons is null
)

{{ stamped('valued') }}
{{ and_those_added_to('fct_income_values') }}
