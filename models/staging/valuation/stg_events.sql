{{ config(materialized='table') }}

with given as (
    select
        {% for column in event_columns() %}
            {{ cell(column) }} as {{ column }},
        {% endfor %}
    from ({{ supplied('events', event_columns()) }}) as events
),

typed as (
    select
        carrier,
        {{ name_key('carrier') }} as carrier_key,
        contract_id,
        lower(event) as event,
        try_cast(event_date as date) as event_date,
        new_carrier,
        {{ name_key('new_carrier') }} as new_carrier_key,
        new_contract_id,
        reason,
    from given
),

-- A circle is one whatever its dates.
undated as (
    select * replace (date '2000-01-01' as event_date) from typed
),

circles as (
    select * from ({{ new_ids('undated', events='undated') }}) as ids
    where
        is_circle
        and new_carrier_key = carrier_key
        and new_contract_id is not distinct from contract_id
),

judged as (
    select
        *,
        event = 'renumbered' as is_renumbering,
        coalesce(new_carrier, new_contract_id) is not null as has_new_id,
        case
            when carrier is null or event is null then 'needs a carrier and an event'
            when event not in ('renumbered', 'cancelled', 'ended')
                then concat('is "', event, '", and must be renumbered, cancelled or ended')
            when event_date is null then 'needs an event_date, written as 2025-11-10'
            when is_renumbering and not has_new_id then 'needs a new_carrier or a new_contract_id'
            when has_new_id and not is_renumbering then 'has a new id, so it must be renumbered'
            when contract_id is null and (new_contract_id is not null or not is_renumbering)
                then 'needs a contract_id. Only a takeover may leave that blank'
            when count(*) over (partition by carrier_key, contract_id, is_renumbering) > 1
                then if(is_renumbering, 'renumbers it twice', 'ends it twice')
            when
                is_renumbering and contract_id is not null and count(*) over (
                    partition by
                        is_renumbering,
                        coalesce(new_carrier_key, carrier_key),
                        coalesce(new_contract_id, contract_id)
                ) > 1
                then 'gives it the same new id as another contract'
            when
                (carrier_key, coalesce(contract_id, ''))
                in (select (x.carrier_key, coalesce(x.contract_id, '')) from circles as x)
                then 'is part of a circle of new ids, which leads back to that id'
        end as fault,
    from typed
)

select * exclude (is_renumbering, has_new_id, fault) from judged
where
    case
        when fault is null then true
        else {{ refuse(
            "'An event of ', 'contract ' || contract_id || ' of ', carrier, ' ', fault, '.'"
        ) }}
    end
