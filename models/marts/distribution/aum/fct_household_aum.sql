{{ config(enabled=builds('aum')) }}

-- depends_on: {{ ref('income_value', 'int_restated_dates') }}

{{ aum_by(['distributor', 'household_id'], ref('income_value', 'int_holdings'), 'aum') }}
