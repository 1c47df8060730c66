-- depends_on: {{ ref('int_restated_dates') }}

select * exclude (observed, allowed) from {{ ref('int_load_checks') }}
