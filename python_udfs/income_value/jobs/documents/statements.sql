-- A row per household of `chosen`, with all that its statement shows. A distributor's spelling and
-- a contract's id can change from one date to the next, so earlier dates are matched by keys.
{% set household = 'distributor_key, household_key' %}
{% set opening_household = 'opening_distributor_key, opening_household_key' %}
{% set keys %}
    {{ name_key(or_unassigned('distributor')) }} as distributor_key,
    {{ statement_household() }} as household_key
{% endset %}

with lines as (
    select
        * exclude (distributor) rename (valuation_date as listed_on),
        {{ name_key('distributor') }} as distributor_key,
    from marts.fct_statement_lines
    where valuation_date in (select listed_on from chosen)
),

households as (
    select
        chosen.*,
        listed_on < $as_of as has_left,
        lines.display,
        lines.disclosure,
        has_left or lines.is_complete as is_complete,
        if(has_left, 0, lines.income_value) as shown_value,
        if(has_left, null, lines.other_assets) as other_assets,
        if(has_left, null, lines.statement_total) as statement_total,
    from chosen
    inner join lines using (listed_on, distributor_key, household_id)
),

-- A contract that changed hands leaves at its opening value, and makes its movement with the other.
sides as (
    select
        *,
        if(({{ opening_household }}) = ({{ household }}), 0, opening_value) as transfers_in,
    from movements
    union all by name
    select
        opening_distributor_key as distributor_key,
        opening_household_key as household_key,
        -opening_value as transfers_out,
    from movements
    where ({{ opening_household }}) != ({{ household }})
),

positions as (
    select valuation_date, {{ keys }}, carrier, contract_id, income_value
    from ({{ under_latest_ids('marts.fct_positions') }})
    where valuation_date in (select unnest($history)) or valuation_date = $since
),

totals as (
    select valuation_date, {{ household }}, sum(income_value) as income_value
    from positions
    semi join households using ({{ household }})
    group by all
),

openings as (
    select * from totals where valuation_date = $since
),

-- A statement that lacked a value said so, and gave no figure to be held to.
earlier_figures as (
    select
        {{ household }},
        list(distinct earlier.income_value order by earlier.income_value) as figures,
    from (
        select state, {{ keys }}, sum(income_value) as income_value
        from ({{ under_latest_ids('earlier_positions') }})
        group by all
        having bool_and(is_complete)
    ) as earlier
    left join openings using ({{ household }})
    where earlier.income_value != coalesce(openings.income_value, 0)
    group by all
),

moved as (
    select
        {{ household }},
        struct_pack(
            opening_date := $since,
            opening_value := coalesce(any_value(openings.income_value), 0),
            earlier_figures := any_value(earlier_figures.figures),
            lacks_some_terms := bool_or(has_no_terms),
            {% for part in parts %}
            {{ part }} := sum({{ part }}){{ "," if not loop.last }}
            {% endfor %}
        ) as movement,
    from sides
    left join openings using ({{ household }})
    left join earlier_figures using ({{ household }})
    group by {{ household }}
),

listed as (
    select listed.*, households.has_left
    from (
        select
            * rename (household_id as household_key),
            {{ name_key('distributor') }} as distributor_key,
        from ({{ billed_under_latest_ids(
            ref('income_value', 'fct_statement_contracts'), 'valuation_date'
        ) }})
        where valuation_date in (select listed_on from chosen)
    ) as listed
    inner join households using ({{ household }})
    where listed.valuation_date = households.listed_on
),

-- The dates between a contract's first position and its last word, on which it has none.
gaps as (
    select distinct {{ household }}, days.valuation_date
    from (
        select {{ household }}, list(valuation_date) as valued, max(heard_on) as last_heard
        from (
            select *, valuation_date as heard_on from positions
            union all by name
            select * rename (valuation_date as heard_on) from listed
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

renumbered as (
    select distinct on (new_carrier, new_contract_id)
        new_carrier as sent_carrier,
        new_contract_id as sent_contract_id,
        carrier as former_carrier,
        contract_id as former_contract_id,
    from {{ ref('income_value', 'fct_contract_events') }}
    where event = 'renumbered' and known_on > $since and known_on <= $as_of
    order by known_on
),

contracts as (
    select
        listed.* replace (listed.sent_carrier as carrier, listed.sent_contract_id as contract_id),
        valued.payout_type,
        valued.payout_option,
        valued.lives_type,
        -- A death that a later file told of counts too.
        if(
            valued.status = 'in_payment'
            and coalesce(terms.primary_age_months, terms.secondary_age_months) is not null
            and (terms.primary_age_months is null or fates.primary_died_on <= $as_of)
            and (terms.secondary_age_months is null or fates.secondary_died_on <= $as_of),
            'paying_beneficiary',
            valued.status
        ) as status,
        if(fates.cancelled_on <= $as_of, fates.cancelled_on, null) as cancelled_on,
        if(fates.last_valued_on < $as_of, fates.ended_on, null) as ended_on,
        valued.premium,
        valued.payments_to_date,
        valued.is_payments_to_date_estimated,
        terms.period_end_date,
        terms.deferral_death_benefit is not null or valued.payout_option in ('CR', 'LR')
            as pays_a_lump_sum,
        measures.death_benefit,
        reported.reported_commuted_value,
        listed.value_source = 'reported' or listed.income_value is distinct from valued.income_value
            as is_reported,
        listed.loaded_on - listed.valued_on > {{ var('check_stale_days') }} as is_stale,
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
    {% for alias, mart, day in [
        ('valued', 'fct_income_values', 'loaded_on'),
        ('terms', 'fct_contract_terms', 'loaded_on'),
        ('reported', 'fct_reported_values', 'loaded_on'),
        ('measures', 'fct_contract_measures', 'valuation_date'),
    ] %}
    left join {{ ref('income_value', mart) }} as {{ alias }}
        on
            if(listed.standing = 'valued', listed.{{ day }}, null) = {{ alias }}.valuation_date
            and listed.sent_carrier = {{ alias }}.carrier
            and listed.sent_contract_id = {{ alias }}.contract_id
    {% endfor %}
    left join {{ ref('income_value', 'int_contract_fates') }} as fates
        on listed.carrier = fates.carrier and listed.contract_id = fates.contract_id
    left join (select distinct carrier, contract_id from movements where movement_type = 'new')
        as arrived
        on listed.carrier = arrived.carrier and listed.contract_id = arrived.contract_id
    left join renumbered using (sent_carrier, sent_contract_id)
    left join doubted
        on listed.loaded_on = doubted.loaded_on and listed.sent_carrier = doubted.carrier
),

gathered as (
    select {{ household }}, list(contract order by carrier, contract_id) as contracts
    from contracts as contract
    group by {{ household }}
)

select
    households.*,
    households.shown_value / nullif(households.shown_value + households.other_assets, 0)
        as annuitized_share,
    gathered.contracts,
    moved.movement,
    history.history,
from households
inner join gathered using ({{ household }})
left join moved using ({{ household }})
left join history using ({{ household }})
order by households.distributor, households.household_id
