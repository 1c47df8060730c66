{{ config(enabled=builds('aum')) }}

-- depends_on: {{ ref('income_value', 'int_restated_dates') }}

with totals as (
    {{ aum_by(['distributor', 'advisor_id'], ref('income_value', 'int_holdings'), 'aum') }}
)

{{ with_advisor_key('totals') }}
