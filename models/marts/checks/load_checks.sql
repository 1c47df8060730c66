-- depends_on: {{ ref('income_value', 'int_restated_dates') }}

select * exclude (observed, allowed, contract_ids) from {{ ref('income_value', 'int_load_checks') }}
