{{ config(enabled=builds('movements')) }}

-- depends_on: {{ ref('income_value', 'int_restated_dates') }}

with totals as (
    {{ movements_by('advisor_id') }}
)

{{ with_advisor_key('totals') }}
