-- depends_on: {{ ref('income_value', 'int_restated_dates') }}

select distinct
    valuation_date,
    carrier,
    check_name,
    unnest(contract_ids) as contract_id,
    run_id,
from {{ ref('income_value', 'int_load_checks') }}
