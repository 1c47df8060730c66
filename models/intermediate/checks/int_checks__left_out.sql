{% set checked = ref('income_value', 'int_checks__loads') %}

with loads as (
    select * from {{ checked }}
    where previous_date is not null
),

rejected as (
    select * from {{ ref('income_value', 'int_history__rejections') }}
),

events as (
    select * from {{ ref('income_value', 'int_checks__events') }}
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

union all

-- The user's events explain a contract that has ended, or has moved between carriers.
select
    loads.load_number,
    hash(if(events.carrier = loads.carrier, events.contract_id, events.new_contract_id))
        as contract_key,
from events
inner join loads
    on
        events.valuation_date = loads.valuation_date
        and loads.carrier in (events.carrier, events.new_carrier)
where events.carrier is distinct from events.new_carrier
