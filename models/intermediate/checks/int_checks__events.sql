{{ config(materialized='table') }}

{% set has_events = has_rows(ref('income_value', 'stg_events'), 'true') %}

with loads as (
    select * from {{ ref('income_value', 'int_checks__loads') }}
),

sent as not materialized (
    {% for rows in ['int_history__figures', 'int_history__rejections'] %}
        select
            valuation_date,
            carrier,
            contract_id,
        from {{ ref('income_value', rows) }}
        where {{ has_events }}
        {{ "union all" if not loop.last }}
    {% endfor %}
),

events as (
    select * from {{ ref('income_value', 'stg_events') }}
),

-- Each carrier's last load before each date that is checked.
last_loads as (
    select
        dates.valuation_date,
        earlier.carrier,
        {{ name_key('earlier.carrier') }} as carrier_key,
        max(earlier.valuation_date) as loaded_on,
    from (select distinct valuation_date from loads) as dates
    inner join {{ ref('income_value', 'int_history__loads') }} as earlier
        on dates.valuation_date > earlier.valuation_date
    group by all
),

earlier as (
    select
        last_loads.*,
        sent.contract_id,
    from sent
    inner join last_loads
        on sent.valuation_date = last_loads.loaded_on and sent.carrier = last_loads.carrier
    where last_loads.carrier_key in (select events.carrier_key from events)
),

gone as (
    select
        earlier.*,
        struct_pack(earlier.carrier, earlier.contract_id) as was,
    from earlier
    anti join sent using (valuation_date, carrier, contract_id) -- noqa: ST07
),

ids as (
    select * from ({{ under_every_id('gone') }}) as followed
    where id_from <= valuation_date
),

endings as (
    select * from events
    where event != 'renumbered'
),

ended as (
    {{ under_every_id('endings') }}
),

-- A carrier that had been taken over by the previous load's date has no more to hand on.
arrivals as (
    select distinct on (ids.valuation_date, ids.was)
        ids.valuation_date,
        ids.was,
        loads.carrier as new_carrier,
        ids.contract_id as new_contract_id,
    from ids
    inner join loads
        on
            ids.valuation_date = loads.valuation_date
            and ids.carrier_key = {{ name_key('loads.carrier') }}
    semi join sent
        on
            loads.valuation_date = sent.valuation_date
            and loads.carrier = sent.carrier
            and ids.contract_id = sent.contract_id
    anti join sent as previous
        on
            loads.previous_date = previous.valuation_date
            and loads.carrier = previous.carrier
            and ids.contract_id = previous.contract_id
    where coalesce(loads.previous_date <= greatest(ids.loaded_on, ids.id_from - 1), true)
    order by ids.steps
),

explained as (
    select distinct
        valuation_date,
        was,
    from ids
    where carrier_key != {{ name_key('was.carrier') }}
    union distinct
    select
        ids.valuation_date,
        ids.was,
    from ids
    inner join ended on ids.carrier_key = ended.carrier_key and ids.contract_id = ended.contract_id
    where greatest(ended.event_date, ended.id_from) <= ids.valuation_date
)

select
    valuation_date, -- noqa: RF02
    was.carrier,
    was.contract_id,
    arrivals.new_carrier,
    arrivals.new_contract_id,
from explained
full join arrivals using (valuation_date, was) -- noqa: ST07
