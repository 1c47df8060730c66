-- depends_on: {{ ref('int_restated_dates') }}

{{ movements_by('household_id') }}
