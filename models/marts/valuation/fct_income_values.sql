{{ config(materialized=large_mart()) }}

-- depends_on: {{ ref('int_loads') }}

with valued as (
    select
        * exclude (
            reasons, pov_file_type, reported_value_date, {{ reported_amounts() | join(', ') }}
        ),
        {{ file_kind() }} as file_kind,
    from {{ ref('int_contracts__results') }}
    where income_value is not null
)

{{ stamped('valued') }}
{{ and_those_kept('fct_income_values') }}
