-- depends_on: {{ ref('int_restated_dates') }}

{{ aum_by(['distributor'], ref('int_holdings'), 'aum') }}
