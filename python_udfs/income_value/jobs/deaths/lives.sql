-- A row per life on each contract: whose it is, the days that it was watched, and how that ended.
-- `whole_loads` lists the loads that have terms, with the distributors that each is whole for.
{% set terms = ref('income_value', 'fct_contract_terms') %}
{% set values = ref('income_value', 'fct_income_values') %}

with versions as (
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
        from {{ terms }}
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
        select valuation_date, carrier, contract_id, true as has_terms from {{ terms }}
        union all
        select valuation_date, carrier, contract_id, false as has_terms
        from {{ ref('income_value', 'fct_reported_values') }}
        union all
        select valuation_date, carrier, contract_id, false as has_terms
        from {{ ref('income_value', 'rejected_contracts') }}
        where subject = 'income_value'
    )
    group by all
),

described as (
    select
        lives.*,
        row_number() over () as life_number,
        contracts.last_sent_on,
        contracts.last_terms_on,
        -- As first sent: a later amount would depend on who lived to have it.
        at_first.annual_payment as amount,
        coalesce(at_last.distributor, '') as distributor_sent,
        at_last.status = 'nothing_left_to_pay' as is_spent,
        {{ name_key('coalesce(held.distributor, at_last.distributor)') }} as distributor_key,
        coalesce(held.household_id, at_last.household_id) as household_id,
        -- After its last payment, nobody has cause to report a death.
        case
            when terms.days_per_payment is null and terms.months_per_payment = 0
                then terms.payment_start_date
            when terms.payout_option = 'TI'
                then cast(
                    terms.period_end_date - coalesce(
                        to_days(terms.days_per_payment), to_months(terms.months_per_payment)
                    ) as date
                )
        end as matures_on,
    from lives
    inner join contracts using (carrier, contract_id)
    {% for rows, name, day in [
        (values, 'at_first', 'first_on'),
        (values, 'at_last', 'last_on'),
        (terms, 'terms', 'last_on'),
        (ref('income_value', 'fct_positions'), 'held', 'last_on'),
    ] %}
        left join {{ rows }} as {{ name }}
            on
                lives.{{ day }} = {{ name }}.valuation_date
                and lives.carrier = {{ name }}.carrier
                and lives.contract_id = {{ name }}.contract_id
    {% endfor %}
),

-- Only a load that should have had a contract can show that it has gone.
roll_calls as (
    select
        books.carrier,
        books.distributor_sent,
        whole_loads.valuation_date as called_on,
        max(called_on) over (partition by books.carrier, books.distributor_sent) as last_called_on,
    from (select distinct carrier, distributor_sent from described) as books
    inner join whole_loads using (carrier)
    where coalesce(list_contains(whole_loads.complete_distributors, books.distributor_sent), true)
),

-- The books name nobody, so one person is one birth date and gender in one household.
identified as (
    select
        described.*,
        roll_calls.called_on as next_load_on,
        coalesce(
            described.last_sent_on < roll_calls.last_called_on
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
            described.distributor_key, described.household_id, described.gender, described.birth_date,
            if(described.household_id is null, described.life_number, null)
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
