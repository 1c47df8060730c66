-- Each contract's movements from $since to $as_of, in the parts that a statement names. They follow
-- the events as they are known now.
{% set events = ref('income_value', 'fct_contract_events') %}
{% set in_period = 'valuation_date > $since and valuation_date <= $as_of' %}

-- What lies behind new business or an exit, where that is not simply a purchase or an end.
with causes as (
    select
        valuation_date,
        carrier,
        contract_id,
        min(
            case event when 'issued' then 'added' when 'vanished' then event else 'cancelled' end
        ) as cause,
    from {{ events }}
    where
        {{ in_period }}
        and case event
            when 'vanished' then true
            when 'issued' then not (is_dated and event_date > valuation_date - interval 1 year)
            else detail = 'cancelled'
        end
    group by all
),

sent as (
    select
        moved.*,
        causes.cause,
        positions.carrier is not null and positions.computed_value is null as has_no_terms,
    from (from {{ movements }} where {{ in_period }}) as moved
    left join causes using (valuation_date, carrier, contract_id)
    left join (from marts.fct_positions where {{ in_period }}) as positions
        using (valuation_date, carrier, contract_id)
),

-- The movement takes the payments as if those who were alive on its opening date had lived.
stopped as (
    select
        moved.*,
        terms.primary_birth_date is not null
        and coalesce(terms.primary_age_months, terms.secondary_age_months) is null as had_no_life,
        least(
            if(terms.primary_age_months is null, null, fates.primary_died_on),
            if(terms.secondary_age_months is null, null, fates.secondary_died_on),
            fates.surrendered_on
        ) as stopped_on,
        fates.ended_on <= stopped_on as has_ended,
        {{ payments_through('terms', 'moved.opening_date - 1') }} as due_before,
        {{ payments_through('terms', 'moved.valuation_date - 1') }} as due_by_the_end,
        {{ payments_through('terms', 'stopped_on') }} as due_by_the_stop,
        case
            when stopped_on < moved.valuation_date and due_by_the_end > due_before
                then cast(
                    moved.payments * (due_by_the_end - greatest(due_before, due_by_the_stop))
                    / (due_by_the_end - due_before) as decimal(18, 2)
                )
            else 0
        end as after_the_stop,
    from ({{ under_latest_ids('sent') }}) as moved
    left join {{ ref('income_value', 'int_contract_fates') }} as fates using (carrier, contract_id)
    left join (
        from ({{ under_latest_ids(ref('income_value', 'fct_contract_terms')) }})
        where valuation_date in (select opening_date from sent)
    ) as terms
        on
            moved.opening_date = terms.valuation_date
            and moved.carrier = terms.carrier
            and moved.contract_id = terms.contract_id
)

select
    carrier,
    contract_id,
    movement_type,
    {{ name_key(or_unassigned('distributor')) }} as distributor_key,
    {{ statement_household() }} as household_key,
    {{ name_key(or_unassigned('opening_distributor')) }} as opening_distributor_key,
    {{ statement_household('opening_household_id') }} as opening_household_key,
    opening_value,
    has_no_terms,
    if(cause is null, new_business, 0) as bought,
    if(cause = 'added', new_business, 0) as added,
    if(cause = 'cancelled', new_business, 0) as cancelled,
    if(had_no_life, 0, payments - after_the_stop) as paid_to_you,
    if(had_no_life, payments - after_the_stop, 0) as paid_to_beneficiary,
    if(has_ended, 0, after_the_stop) as due_after_a_death,
    -- Once a death has ended a contract, all else that befell its value is part of that end.
    has_ended and closing_value = 0 and movement_type = 'continuing' as is_over,
    {% for name, amount in {
        'passing_time': 'interest + survivorship',
        'curve_change': 'curve_change',
        'mortality_step': 'mortality_step',
        'changed_terms': 'changed_terms',
        'reported_change': 'if(has_no_terms, unexplained, 0)',
        'unexplained': 'if(has_no_terms, 0, unexplained)',
    }.items() %}
    if(is_over, 0, {{ amount }}) as {{ name }},
    {% endfor %}
    if(is_over, -opening_value - payments, if(cause = 'vanished', 0, deaths_and_exits))
    + if(has_ended, after_the_stop, 0) as ended,
    if(cause = 'vanished', deaths_and_exits, 0) as vanished,
    reporting_gaps,
from stopped
