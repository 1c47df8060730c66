{% set checked = ref('income_value', 'int_checks__loads') %}

with loads as (
    select * from {{ checked }}
    where previous_date is not null
),

rejected as (
    select * from {{ ref('income_value', 'int_history__rejections') }}
),

contracts as (
    select * from {{ ref('income_value', 'int_history__figures') }}
    where {{ has_rows(checked, 'complete_distributors is not null') }}
)

select
    loads.load_number,
    hash(rejected.contract_id) as contract_key,
from rejected
inner join loads
    on
        rejected.carrier = loads.carrier
        and rejected.valuation_date in (loads.valuation_date, loads.previous_date)

union all

select
    loads.load_number,
    hash(contracts.contract_id) as contract_key,
from contracts
inner join loads
    on
        contracts.carrier = loads.carrier
        and contracts.valuation_date in (loads.valuation_date, loads.previous_date)
where coalesce(contracts.distributor, '') not in loads.complete_distributors
