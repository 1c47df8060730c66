{{ config(materialized='table') }}

with candidates as (
    select
        *,
        {{ name_key('carrier') }} as carrier_key,
    from {{ carriers_left_alone() }}
),

events as (
    select * from {{ ref('income_value', 'stg_events') }}
),

-- One carrier's file can explain a contract that another has lost.
linked as (
    select unnest([carrier_key, new_carrier_key]) as carrier_key from events
    where new_carrier is not null
),

reached as (
    select candidates.carrier
    from candidates
    semi join linked on candidates.carrier_key = linked.carrier_key

    union all

    -- It can also settle how every carrier's distributor is spelt.
    select candidates.carrier
    from candidates
    inner join {{ ref('income_value', 'int_distributor_names') }} as spellings
        on
            candidates.valuation_date = spellings.valuation_date
            and {{ name_key('candidates.distributor') }} = spellings.distributor_key
    where candidates.distributor != spellings.usual_spelling

    union all

    -- An event that matches no contract keeps the user's spelling, so it is not among these rows.
    select candidates.carrier
    from candidates
    inner join events on candidates.carrier_key = events.carrier_key
    where candidates.carrier != events.carrier
)

select carrier from candidates
except
select carrier from reached
