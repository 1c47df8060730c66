{{ in_group('statements', 'cash-flows', 'shocks') }}

with contracts as (
    select * from {{ ref('income_value', 'int_history__contracts') }}
),

positions as (
    select * from {{ ref('income_value', 'int_holdings') }}
    where standing = 'valued'
)

select
    contracts.* exclude (valuation_date, distributor, advisor_id, household_id), -- noqa: RF02
    positions.valuation_date,
    positions.distributor,
    positions.household_id,
    positions.income_value as position_value,
    positions.value_source,
    positions.valued_on,
    positions.loaded_on,
from contracts
inner join positions
    on
        contracts.valuation_date = positions.loaded_on
        and contracts.carrier = positions.carrier
        and contracts.contract_id = positions.contract_id
