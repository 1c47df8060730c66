{{ in_group('revaluation') }}
{{ config(materialized='table') }}

-- The revaluation waits for this model, and so for the audit's test.
-- depends_on: {{ ref('income_value', 'int_audit__income_values') }}

with given as (
    {{ supplied('revalued_days', ['valuation_date', 'carrier', 'loaded_on', 'except_for']) }}
)

select
    cast(valuation_date as date) as valuation_date,
    carrier,
    cast(loaded_on as date) as loaded_on,
    from_json(except_for, '["varchar"]') as except_for,
from given
