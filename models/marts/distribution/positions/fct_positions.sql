{{ config(materialized=large_mart()) }}

select
    valuation_date,
    carrier,
    contract_id,
    distributor,
    advisor_id,
    household_id,
    income_value,
    valued_on,
    value_source,
    branch,
    loaded_on,
    computed_value,
    reported_value,
    own_columns,
    run_id,
from {{ ref('int_holdings') }}
where standing = 'valued' and {{ is_restated('positions') }}
