-- A row per household of `chosen`, with all that its statement shows. A distributor's spelling can
-- change from one date to the next, so earlier dates are matched by its key.
{% set household = 'distributor_key, household_id' %}
{% set parts = ['payments', 'curve_change', 'mortality_step', 'changed_terms', 'reporting_gaps',
    'unexplained'] %}
{% set events = ref('income_value', 'fct_contract_events') %}
{% macro distributor_key(column) %}{{ name_key(or_unassigned(column)) }}{% endmacro %}

with households as (
    select *, {{ distributor_key('distributor') }} as distributor_key
    from marts.fct_statement_lines
    semi join chosen using (distributor, household_id)
    where valuation_date = $as_of
),

-- What lies behind new business or an exit, where that is not simply a purchase or an end.
causes as (
    select
        valuation_date,
        carrier,
        contract_id,
        case
            when event = 'vanished' then 'vanished'
            when event = 'issued' then 'added'
            else 'cancelled'
        end as cause,
    from {{ events }}
    where
        valuation_date > $since
        and (
            event = 'vanished'
            or (event = 'issued' and not (is_dated and event_date > valuation_date - interval 1 year))
            or (event != 'issued' and detail = 'cancelled')
        )
    qualify row_number() over (partition by valuation_date, carrier, contract_id order by cause) = 1
),

{% set movements_with_causes %}(
    from {{ movements }}
    left join causes using (valuation_date, carrier, contract_id)
    where valuation_date > $since and valuation_date <= $as_of
){% endset %}

movements as (
    select
        * replace ({{ statement_household() }} as household_id),
        {{ distributor_key('distributor') }} as distributor_key,
        {{ distributor_key('opening_distributor') }} as opening_distributor_key,
        {{ statement_household('opening_household_id') }} as opening_household,
    from ({{ under_latest_ids(movements_with_causes) }})
),

-- A contract that changed hands leaves at its opening value, and makes its movement with the other.
sides as (
    select
        *,
        if((opening_distributor_key, opening_household) = ({{ household }}), 0, opening_value)
            as transfers_in,
    from movements
    union all by name
    select
        opening_distributor_key as distributor_key,
        opening_household as household_id,
        -opening_value as transfers_out,
    from movements
    where (opening_distributor_key, opening_household) != ({{ household }})
),

positions as (
    select
        valuation_date,
        {{ distributor_key('distributor') }} as distributor_key,
        {{ statement_household() }} as household_id,
        carrier,
        contract_id,
        income_value,
    from ({{ under_latest_ids('marts.fct_positions') }})
    where valuation_date in (select unnest($history)) or valuation_date = $since
),

totals as (
    select valuation_date, {{ household }}, sum(income_value) as income_value
    from positions
    semi join households using ({{ household }})
    group by all
),

moved as (
    select
        {{ household }},
        struct_pack(
            opening_date := $since,
            opening_value := coalesce(any_value(opening.income_value), 0),
            passing_time := sum(interest + survivorship),
            bought := sum(new_business) filter (cause is null),
            added := sum(new_business) filter (cause = 'added'),
            cancelled := sum(new_business) filter (cause = 'cancelled'),
            ended := sum(deaths_and_exits) filter (cause is distinct from 'vanished'),
            vanished := sum(deaths_and_exits) filter (cause = 'vanished'),
            {% for part in parts + ['transfers_in', 'transfers_out'] %}
            {{ part }} := sum({{ part }}){{ "," if not loop.last }}
            {% endfor %}
        ) as movement,
    from sides
    left join (select * from totals where valuation_date = $since) as opening
        using ({{ household }})
    group by {{ household }}
),

listed as (
    select * from marts.fct_statement_contracts
    semi join chosen using (distributor, household_id)
    where valuation_date = $as_of
),

-- The dates between a contract's first position and its last word, on which it has none.
gaps as (
    select distinct {{ household }}, days.valuation_date
    from (
        select {{ household }}, list(valuation_date) as valued, max(heard_on) as last_heard
        from (
            select *, valuation_date as heard_on from positions
            union all by name
            select
                * exclude (valuation_date),
                {{ distributor_key('distributor') }} as distributor_key,
                valuation_date as heard_on,
            from listed
        )
        semi join households using ({{ household }})
        group by {{ household }}, carrier, contract_id
    ) as contracts
    inner join (select unnest($history) as valuation_date) as days
        on days.valuation_date between list_min(valued) and last_heard
    where not list_contains(valued, days.valuation_date)
),

history as (
    select
        {{ household }},
        list(
            struct_pack(
                valuation_date := valuation_date,
                income_value := coalesce(totals.income_value, 0),
                is_partial := gaps.distributor_key is not null
            )
            order by valuation_date
        ) as history,
    from totals
    full join gaps using (valuation_date, {{ household }})
    where valuation_date in (select unnest($history))
    group by {{ household }}
),

contracts as (
    select
        listed.*,
        valued.payout_option,
        valued.lives_type,
        valued.status,
        valued.premium,
        valued.payments_to_date,
        valued.is_payments_to_date_estimated,
        terms.period_end_date,
        measures.death_benefit,
        coalesce(listed.value_source = 'reported' or listed.income_value != valued.income_value, false)
        or valued.contract_id is null as is_reported,
        if(listed.income_value = valued.income_value, valued.guaranteed_value, null)
            as guaranteed_value,
        not (is_reported or valued.is_standard_basis) as is_off_standard,
        valued.payout_type = 'V' or valued.increase_type = 'CPI' as can_vary,
        doubted.carrier is not null as is_in_doubt,
        listed.income_value > 0 and coalesce(
            valued.issue_date > $as_of - interval 1 year, arrived.carrier is not null
        ) as is_new,
        listed.income_value + valued.payments_to_date - valued.premium as above_premium,
        renumbered.former_carrier,
        renumbered.former_contract_id,
    from listed
    {% for alias, mart in [('valued', 'fct_income_values'), ('terms', 'fct_contract_terms')] %}
    left join marts.{{ mart }} as {{ alias }}
        on
            listed.standing = 'valued'
            and listed.loaded_on = {{ alias }}.valuation_date
            and listed.carrier = {{ alias }}.carrier
            and listed.contract_id = {{ alias }}.contract_id
    {% endfor %}
    left join marts.fct_contract_measures as measures
        on
            listed.valuation_date = measures.valuation_date
            and listed.carrier = measures.carrier
            and listed.contract_id = measures.contract_id
    left join (select distinct carrier, contract_id from movements where movement_type = 'new')
        as arrived
        on listed.carrier = arrived.carrier and listed.contract_id = arrived.contract_id
    left join (
        select distinct on (new_carrier, new_contract_id)
            new_carrier as carrier,
            new_contract_id as contract_id,
            carrier as former_carrier,
            contract_id as former_contract_id,
        from {{ events }}
        where event = 'renumbered' and known_on > $since and known_on <= $as_of
        order by known_on
    ) as renumbered
        on listed.carrier = renumbered.carrier and listed.contract_id = renumbered.contract_id
    left join doubted on listed.loaded_on = doubted.loaded_on and listed.carrier = doubted.carrier
),

gathered as (
    select distributor, household_id, list(contract order by carrier, contract_id) as contracts
    from contracts as contract
    group by distributor, household_id
)

select
    households.*,
    households.income_value / nullif(households.income_value + households.other_assets, 0)
        as annuitized_share,
    gathered.contracts,
    moved.movement,
    history.history,
from households
left join moved using ({{ household }})
left join history using ({{ household }})
inner join gathered
    on households.distributor = gathered.distributor and households.household_id = gathered.household_id
order by households.distributor, households.household_id
