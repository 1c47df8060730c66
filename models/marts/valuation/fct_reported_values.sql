{{ config(materialized=large_mart()) }}

-- depends_on: {{ ref('income_value', 'int_loads') }}
{{ waits_for('load_replacements') }}

select * from {{ ref('income_value', 'int_reported_values') }}
