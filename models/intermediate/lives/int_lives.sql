with
{% for name, mart in {
    'terms': 'fct_contract_terms', 'valued': 'fct_income_values', 'reported': 'fct_reported_values',
    'rejected': 'rejected_contracts', 'positions': 'fct_positions', 'events': 'fct_contract_events',
}.items() %}
    {{ name }} as not materialized (
        {{ under_latest_ids(ref('income_value', mart)) }}
    ),
{% endfor %}

loads as (
    select * from {{ ref('income_value', 'int_history__loads') }}
),

-- Those that have terms, with the distributors that each is whole for.
whole_loads as (
    select
        loads.carrier,
        loads.valuation_date,
        scopes.complete_distributors,
    from loads
    left join {{ ref('income_value', 'int_history__scopes') }} as scopes
        on loads.valuation_date = scopes.valuation_date and loads.carrier = scopes.carrier
    where loads.contracts_valued > 0
),

-- A contract can vanish with no load of its own carrier to show it, in a takeover.
endings as (
    select
        events.carrier,
        events.contract_id,
        bool_or('cancelled' in (events.event, events.detail)) as is_cancelled,
        min(events.event_date) filter (where 'ended' in (events.event, events.detail))
            as surrendered_on,
        max(events.known_on) filter (where events.event = 'vanished' and loads.carrier is null)
            as lost_in_takeover_on,
    from events
    left join loads on events.known_on = loads.valuation_date and events.carrier = loads.carrier
    where events.event in ('cancelled', 'ended', 'dropped', 'vanished')
    group by all
),

versions as (
    {% for role in ['primary', 'secondary'] %}
        select
            carrier,
            contract_id,
            '{{ role }}' as life_role,
            {{ role }}_gender as gender,
            {{ role }}_birth_date as birth_date,
            min(valuation_date) as first_on,
            max(valuation_date) as last_on,
            arg_max_null({{ role }}_death_date, valuation_date) as death_date,
            min(valuation_date) filter (where {{ role }}_death_date is not null) as reported_on,
            max(valuation_date) filter (where {{ role }}_death_date is null) as thought_alive_on,
        from terms
        where {{ role }}_birth_date is not null
        group by all
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

-- A survivor who is moved up to primary is still the same life.
in_first_roles as (
    select
        * replace (
            if(
                first_on = min(first_on) over same_life,
                life_role,
                first_value(life_role) over same_life
            ) as life_role
        ),
    from versions
    window same_life as (
        partition by carrier, contract_id, gender, birth_date order by first_on, life_role
    )
),

-- Another birth date or gender is a correction, unless it takes the place of someone who died.
in_succession as (
    select
        *,
        count(death_date) over earlier
        - if(death_date = lag(death_date) over earlier, 1, 0) as predecessors,
    from in_first_roles
    window earlier as (
        partition by carrier, contract_id, life_role
        order by last_on rows between unbounded preceding and 1 preceding
    )
),

lives as (
    select
        carrier,
        contract_id,
        {% for latest in ['gender', 'birth_date', 'death_date'] %}
            arg_max_null({{ latest }}, last_on) as {{ latest }},
        {% endfor %}
        min(first_on) as first_on,
        max(last_on) as last_on,
        min(reported_on) as reported_on,
        max(thought_alive_on) as thought_alive_on,
    from in_succession
    group by carrier, contract_id, life_role, predecessors
),

-- A rejected row, or a value without terms, shows that the contract is there, but not who lives.
contracts as (
    select
        carrier,
        contract_id,
        max(valuation_date) as last_sent_on,
        max(valuation_date) filter (where has_terms) as last_terms_on,
    from (
        {% for rows in ['terms', 'reported', "(from rejected where subject = 'income_value')"] %}
            select
                valuation_date,
                carrier,
                contract_id,
                {{ loop.first }} as has_terms,
            from {{ rows }}
            {{ 'union all' if not loop.last }}
        {% endfor %}
    ) as sent
    group by all
),

described as (
    select
        lives.*,
        row_number() over () as life_number,
        contracts.last_sent_on,
        contracts.last_terms_on,
        endings.lost_in_takeover_on,
        -- As first sent: a later amount would depend on who lived to have it.
        at_first.annual_payment as amount,
        coalesce(at_last.distributor, '') as distributor_sent,
        at_last.status = 'nothing_left_to_pay' as is_spent,
        {{ name_key('coalesce(held.distributor, at_last.distributor)') }} as distributor_key,
        coalesce(held.household_id, at_last.household_id) as household_id,
        -- After its last payment, nobody has cause to report a death.
        least(
            if(
                last_terms.payout_option = 'TI' or last_terms.months_per_payment = 0,
                {{ last_payment_date('last_terms') }},
                null
            ),
            endings.surrendered_on
        ) as matures_on,
    from lives
    {% for rows in ['contracts', 'endings'] %}
        left join {{ rows }}
            on lives.carrier = {{ rows }}.carrier and lives.contract_id = {{ rows }}.contract_id
    {% endfor %}
    {% for rows, name, day in [
        ('valued', 'at_first', 'first_on'),
        ('valued', 'at_last', 'last_on'),
        ('terms', 'last_terms', 'last_on'),
        ('positions', 'held', 'last_on'),
    ] %}
        left join {{ rows }} as {{ name }}
            on
                lives.{{ day }} = {{ name }}.valuation_date
                and lives.carrier = {{ name }}.carrier
                and lives.contract_id = {{ name }}.contract_id
    {% endfor %}
    where endings.is_cancelled is not true
),

books as (
    select distinct
        carrier,
        distributor_sent,
    from described
),

-- Only a load that should have had a contract can show that it has gone.
roll_calls as (
    select
        books.carrier,
        books.distributor_sent,
        whole_loads.valuation_date as called_on,
        max(called_on) over (partition by books.carrier, books.distributor_sent) as last_called_on,
    from books
    inner join whole_loads on books.carrier = whole_loads.carrier
    where coalesce(list_contains(whole_loads.complete_distributors, books.distributor_sent), true)
),

-- The books name nobody, so one person is one birth date and gender in one household.
identified as (
    select
        described.*,
        coalesce(roll_calls.called_on, described.lost_in_takeover_on) as next_load_on,
        coalesce(
            described.lost_in_takeover_on is not null
            or described.last_sent_on < roll_calls.last_called_on
            or (described.last_on < described.last_terms_on and next_load_on is not null),
            false
        ) as is_gone,
        min(described.life_number) over same_person as person,
        min(described.death_date) over same_person as died_on,
    from described
    asof left join roll_calls
        on
            described.carrier = roll_calls.carrier
            and described.distributor_sent = roll_calls.distributor_sent
            and described.last_on < roll_calls.called_on
    window same_person as (
        partition by
            described.distributor_key, described.household_id, described.gender,
            described.birth_date, if(described.household_id is null, described.life_number, null)
    )
),

ended as (
    select
        *,
        least(if(is_gone and not is_spent, next_load_on, last_on), matures_on) as watched_until,
        coalesce(died_on <= watched_until, false) as has_died,
        is_gone and not is_spent and not has_died and coalesce(matures_on > next_load_on, true)
            as has_vanished,
        case
            when has_died then died_on
            when has_vanished then last_on + cast((next_load_on - last_on + 1) // 2 as integer)
            else watched_until
        end as ends_on,
    from identified
)

select
    carrier,
    contract_id,
    person,
    gender,
    birth_date,
    amount,
    first_on + 1 as starts_on,
    ends_on,
    has_died,
    -- Not if another contract shows that the person lived on.
    has_vanished and died_on is null and ends_on = max(ends_on) over (partition by person)
        as has_exited,
    not is_gone and not has_died and last_on < last_sent_on and ends_on = last_on
        as is_out_of_sight,
    if(death_date is null, null, reported_on) as reported_on,
    thought_alive_on,
from ended
