{{ config(enabled=builds('movements')) }}

-- depends_on: {{ ref('income_value', 'int_restated_dates') }}

{{ movements_by('household_id') }}
