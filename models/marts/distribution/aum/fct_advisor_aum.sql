-- depends_on: {{ ref('int_restated_dates') }}

{{ aum_by(['distributor', 'advisor_id'], ref('int_holdings'), 'aum') }}
