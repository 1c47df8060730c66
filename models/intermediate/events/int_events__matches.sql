{{ config(materialized='table') }}

with changes as not materialized (
    select * from {{ ref('income_value', 'int_events__changes') }}
),

-- The other end of a gap may be on a date that this build leaves alone.
stored_gaps as (
    select
        *,
        {{ name_key('carrier') }} as carrier_key,
    from {{ before_this_build('fct_contract_events') }} as events
    where
        event in ('left_out', 'returned')
        and valuation_date not in (
            select x.valuation_date from {{ ref('income_value', 'int_restated_dates') }} as x
            where x.mart_group = 'events'
        )
),

{% set columns = 'valuation_date, carrier, carrier_key, contract_id' %}

exits as (
    select {{ columns }} from changes
    where closing is null
    union all
    select {{ columns }} from stored_gaps
    where event = 'left_out'
),

arrivals as (
    select
        {{ columns }},
        coalesce(closing.is_spent, false) as is_spent,
    from changes
    where opening is null
    union all
    select
        {{ columns }},
        coalesce(detail = 'paid_out', false) as is_spent,
    from stored_gaps
    where event = 'returned'
),

ids as (
    {{ new_ids('exits') }}
),

next_arrivals as (
    select distinct on (left_on, exits.carrier, exits.contract_id)
        exits.valuation_date as left_on,
        exits.carrier,
        exits.contract_id,
        arrivals.valuation_date as arrived_on,
        arrivals.carrier as new_carrier,
        arrivals.contract_id as new_contract_id,
        arrivals.is_spent,
        if(ids.steps > 0, ids.from_date, null) as renumbered_on,
        ids.reason,
    from exits
    left join ids on exits.carrier_key = ids.carrier_key and exits.contract_id = ids.contract_id
    inner join arrivals
        on
            coalesce(ids.new_carrier_key, exits.carrier_key) = arrivals.carrier_key
            and coalesce(ids.new_contract_id, exits.contract_id) = arrivals.contract_id
            and greatest(exits.valuation_date, ids.from_date) <= arrivals.valuation_date
    where ids.steps > 0 or exits.carrier = arrivals.carrier
    order by arrivals.valuation_date, ids.steps, arrivals.carrier
)

select distinct on (arrived_on, new_carrier, new_contract_id) * from next_arrivals
order by left_on desc, renumbered_on desc, carrier asc, contract_id asc
