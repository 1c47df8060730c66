{{ in_group('reconciliation') }}
{{ config(materialized='table') }}

-- depends_on: {{ ref('income_value', 'int_loads') }}

with figures as (
    select * from {{ ref('income_value', 'int_history__figures') }}
    where
        {{ is_to_be_reconciled() }}
        and income_value is not null
        and reported_value is not null
)

-- A figure in whole dollars is reproduced to the dollar, and any other to the cent.
select
    valuation_date,
    carrier,
    contract_id,
    income_value,
    reported_value,
    reported_value_date,
    premium,
    run_id,
    if(reported_value % 1 = 0, 0.505, 0.015) as tolerance,
    abs(reported_value - income_value) > 0.01 as is_different,
from figures
