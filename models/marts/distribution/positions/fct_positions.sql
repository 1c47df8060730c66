{{ config(materialized=large_mart()) }}

select
    valuation_date,
    carrier,
    contract_id,
    distributor,
    advisor_id,
    household_id,
    {{ advisor_key() }} as advisor_key,
    income_value,
    valued_on,
    value_source,
    branch,
    loaded_on,
    computed_value,
    reported_value,
    own_columns,
    run_id,
    owner_id,
    is_billable,
from {{ ref('income_value', 'int_holdings') }}
where standing = 'valued' and {{ is_restated('positions') }}
