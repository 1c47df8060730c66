{% set owners = ['distributor', 'advisor_id', 'household_id'] %}

with dates as (
    {{ restated_dates('events') }}
),

changes as not materialized (
    select * from {{ ref('income_value', 'int_events__changes') }}
),

matches as (
    select * from {{ ref('income_value', 'int_events__matches') }}
),

loads as (
    select * from {{ ref('income_value', 'int_history__loads') }}
),

roster as (
    select * from {{ ref('income_value', 'stg_roster') }}
    where effective_date is not null
),

takeovers as (
    {{ takeovers() }}
),

exits as (
    select * from changes
    where closing is null
),

-- A contract that has a new id is compared with itself under the old one.
followed as materialized (
    select
        changes.* replace (
            coalesce(changes.opening, former.opening) as opening,
            coalesce(changes.opening_load, former.opening_load) as opening_load
        ),
        came_back.left_on as missing_from,
        comes_back.arrived_on is not null as is_left_out,
        comes_back.is_spent as comes_back_spent,
    from changes
    left join matches as came_back
        on
            changes.valuation_date = came_back.arrived_on
            and changes.carrier = came_back.new_carrier
            and changes.contract_id = came_back.new_contract_id
    left join matches as comes_back
        on
            changes.valuation_date = comes_back.left_on
            and changes.carrier = comes_back.carrier
            and changes.contract_id = comes_back.contract_id
    left join exits as former
        on
            came_back.left_on = former.valuation_date
            and came_back.arrived_on = former.valuation_date
            and came_back.carrier = former.carrier
            and came_back.contract_id = former.contract_id
    where comes_back.arrived_on is distinct from changes.valuation_date
),

given_endings as (
    select
        *,
        struct_pack(carrier, contract_id, event, event_date, reason) as ending,
    from {{ ref('income_value', 'stg_events') }}
    where event != 'renumbered'
),

contracts as (
    select
        valuation_date,
        carrier,
        carrier_key,
        contract_id,
        struct_pack(carrier, contract_id) as sent_as,
    from followed
    where {{ has_rows(ref('income_value', 'stg_events'), "event != 'renumbered'") }}
),

ids_of_contracts as (
    {{ under_every_id('contracts') }}
),

ids_of_endings as (
    {{ under_every_id('given_endings') }}
),

-- The user may name a contract by any of its ids.
endings as (
    select distinct on (contracts.valuation_date, contracts.sent_as)
        contracts.valuation_date,
        contracts.sent_as.carrier,
        contracts.sent_as.contract_id,
        given.ending,
    from ids_of_contracts as contracts
    inner join ids_of_endings as given
        on contracts.carrier_key = given.carrier_key and contracts.contract_id = given.contract_id
    where greatest(given.event_date, given.id_from, contracts.id_from) <= contracts.valuation_date
    order by given.ending.event_date, given.ending
),

explained as not materialized (
    select
        followed.*,
        endings.ending,
        coalesce(followed.closing, followed.opening) as latest,
        followed.closing_load > coalesce(followed.opening_load, date '0001-01-01') as is_news,
    from followed
    left join endings using (valuation_date, carrier, contract_id) -- noqa: ST07
),

gone as (
    select
        explained.*,
        (explained.valuation_date, explained.carrier)
        not in (select (x.valuation_date, x.carrier) from loads as x)
        and not exists (
            select 1 from takeovers as x
            where x.carrier_key = explained.carrier_key and x.from_date <= explained.valuation_date
        ) as has_no_file,
    from explained
    where explained.closing is null
),

-- The roster dates a change that it makes itself. A row that took effect over a year ago has more
-- likely been edited than sent late.
reassigned as (
    select
        explained.valuation_date,
        explained.carrier,
        explained.contract_id,
        {% for owner in owners %}
            explained.closing.{{ owner }},
            explained.opening.{{ owner }} as former_{{ owner }},
        {% endfor %}
        explained.closing.is_billable,
        explained.closing.is_billable != explained.opening.is_billable as has_new_billing,
        {% for owner in owners %}
            {% set was, now = 'explained.opening.' ~ owner, 'explained.closing.' ~ owner %}
            coalesce({{ name_key(was) if owner == 'distributor' else was }}, '')
            != coalesce({{ name_key(now) if owner == 'distributor' else now }}, '')
                as has_new_{{ owner }},
        {% endfor %}
        has_new_distributor or has_new_advisor_id or has_new_household_id as has_new_owner,
        if(has_new_owner, 'transferred', 'billing_changed') as event,
        case
            {% for owner in owners %}
                when has_new_{{ owner }} and roster.{{ owner }} is null then null
            {% endfor %}
            when roster.effective_date > explained.valuation_date - 366 then roster.effective_date
        end as event_date,
    from explained
    left join roster using (valuation_date, carrier_key, contract_id) -- noqa: ST07
    where explained.opening.is_spent is not null and explained.closing.is_spent is not null
),

{% set contract %}
    valuation_date, carrier, contract_id, latest.distributor, latest.advisor_id, latest.household_id
{% endset %}

events as (
    select
        {{ contract }},
        'issued' as event,
        issue_date as event_date,
    from explained
    where opening is null and missing_from is null

    union all by name

    select
        {{ contract }},
        'income_started' as event,
        payment_start_date as event_date,
    from explained
    where
        closing.has_started and not coalesce(
            opening.has_started,
            (opening is not null or missing_from is not null) and payment_start_date <= opening_date
        )

    {% for life in ['primary', 'secondary'] %}
        union all by name

        select
            {{ contract }},
            'died' as event,
            closing.{{ life }}_death_date as event_date,
            '{{ life }}' as detail,
        from explained
        where
            closing.{{ life }}_death_date is not null
            and closing.{{ life }}_death_date is distinct from opening.{{ life }}_death_date
    {% endfor %}

    union all by name

    -- It is told again if the carrier corrects the day of the death that ended it.
    select
        {{ contract }},
        'paid_out' as event,
        least(ended_on, ending.event_date) as event_date,
        ending.event as detail,
    from explained
    where
        (closing is null and has_run_its_term and not opening.is_spent and not is_left_out)
        or (
            is_news and closing.is_spent and (
                opening.is_spent is not true
                or greatest(closing.primary_death_date, closing.secondary_death_date)
                is distinct from greatest(opening.primary_death_date, opening.secondary_death_date)
            )
        )

    union all by name

    select
        {{ contract }},
        'reinstated' as event,
    from explained
    where is_news and opening.is_spent and not closing.is_spent

    union all by name

    select
        * exclude (
            has_new_owner, has_new_billing, has_new_distributor, has_new_advisor_id,
            has_new_household_id
        ),
    from reassigned
    where has_new_owner or has_new_billing

    union all by name

    select
        {{ contract }},
        case
            when ending is not null and not is_left_out then ending.event
            when has_no_file then 'no_file'
            when comes_back_spent or opening.is_spent then 'paid_out'
            when has_run_its_term and not is_left_out then 'paid_out'
        end as detail,
        case
            when is_left_out then 'left_out'
            when detail is null then 'vanished'
            else 'dropped'
        end as event,
        if(detail = ending.event, ending.event_date, null) as event_date,
    from gone

    union all by name

    select
        {{ contract }},
        'returned' as event,
        if(closing.is_spent, 'paid_out', null) as detail,
        missing_from,
    from explained
    where missing_from < valuation_date

    union all by name

    select
        explained.valuation_date,
        matches.carrier,
        matches.contract_id,
        explained.latest.distributor,
        explained.latest.advisor_id,
        explained.latest.household_id,
        'renumbered' as event,
        matches.renumbered_on as event_date,
        matches.new_carrier,
        matches.new_contract_id,
        matches.reason,
    from matches
    inner join explained
        on
            matches.arrived_on = explained.valuation_date
            and matches.new_carrier = explained.carrier
            and matches.new_contract_id = explained.contract_id
    where matches.renumbered_on is not null

    union all by name

    select
        dates.valuation_date,
        coalesce(explained.carrier, given_endings.carrier) as carrier,
        coalesce(explained.contract_id, given_endings.contract_id) as contract_id,
        explained.latest.distributor,
        explained.latest.advisor_id,
        explained.latest.household_id,
        given_endings.event,
        given_endings.event_date,
        case
            when explained.carrier is null then 'not_in_files'
            when not explained.closing.is_spent then 'still_sent'
        end as detail,
        given_endings.reason,
    from given_endings
    inner join dates
        on
            given_endings.event_date <= dates.valuation_date
            and given_endings.event_date > coalesce(dates.opening_date, date '0001-01-01')
    left join explained
        on
            dates.valuation_date = explained.valuation_date
            and given_endings.ending = explained.ending
)

select
    * replace (coalesce(event_date, valuation_date) as event_date),
    event_date is not null as is_dated,
    valuation_date as known_on,
from events
where
    carrier not in (select x.carrier from {{ ref('income_value', 'int_untouched_carriers') }} as x)

union all by name

{{ untouched_rows('fct_contract_events', 'events') }}
