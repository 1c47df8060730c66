{{ in_group('statements') }}

with events as (
    select * from ({{ under_latest_ids(ref('income_value', 'fct_contract_events')) }}) as followed
    where event in ('died', 'paid_out', 'reinstated', 'dropped', 'cancelled', 'ended')
),

listed as (
    {{ under_latest_ids(ref('income_value', 'fct_statement_contracts')) }}
),

-- A death is taken back by a later file that has the contract paying again.
revivals as (
    select
        carrier,
        contract_id,
        max(known_on) as revived_on,
    from (
        select * from events
        where event = 'reinstated'
        union all by name
        select
            listed.carrier,
            listed.contract_id,
            listed.loaded_on as known_on,
        from listed
        semi join events
            on
                listed.carrier = events.carrier
                and listed.contract_id = events.contract_id
                and listed.loaded_on > events.known_on
                and events.event = 'paid_out'
        where listed.next_payment_date is not null
    ) as signs_of_life
    group by all
),

standing as (
    select events.*
    from events
    left join revivals using (carrier, contract_id) -- noqa: ST07
    where
        events.is_dated
        and (
            events.event not in ('died', 'paid_out')
            or coalesce(events.known_on >= revivals.revived_on, true)
        )
),

fates as (
    select
        carrier,
        contract_id,
        min(event_date) filter (where 'cancelled' in (event, detail)) as cancelled_on,
        min(event_date) filter (where 'ended' in (event, detail)) as surrendered_on,
        arg_max(event_date, known_on) filter (where event = 'paid_out') as paid_out_on,
        {% for life in ['primary', 'secondary'] %}
            arg_max(event_date, known_on) filter (where detail = '{{ life }}')
                as {{ life }}_died_on,
        {% endfor %}
    from standing
    group by all
)

-- A prompt file would still have a value on the day of a last payment, but not on that of a death.
select
    *,
    least(surrendered_on, paid_out_on) as ended_on,
    if(
        ended_on in (surrendered_on, primary_died_on, secondary_died_on), ended_on - 1, ended_on
    ) as last_valued_on,
from fates
