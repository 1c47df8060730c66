{{ config(materialized='table') }}

{% set restated = '(' ~ restated_dates('events') ~ ')' %}
{% set figures = ref('income_value', 'int_history__figures') %}
{% set positions = ref('income_value', 'int_history__positions') %}
{% set terms = ref('income_value', 'int_history__terms') %}

with dates as (
    select * from {{ restated }}
),

{% for side, date in [('opening', 'opening_date'), ('closing', 'valuation_date')] %}
    {% set held %}
        (from {{ positions }} where {{ is_on_dates(restated, date) }} and {{ is_touched() }})
    {% endset %}

    -- A rejected row shows that the contract is still there.
    {{ side }}_rows as (
        select * from {{ held }}
        where standing != 'rejected'
        union all
        select * from (
            select distinct on (valuation_date, carrier, contract_id) rejected.*
            from {{ held }} as rejected
            anti join (select * from {{ held }} where standing != 'rejected') as counted
                using (valuation_date, carrier, contract_id) -- noqa: ST07
            where rejected.standing = 'rejected' and rejected.contract_id is not null
            order by rejected.distributor, rejected.advisor_id, rejected.household_id
        ) as once_each
    ),

    {{ side }}_terms as (
        select * from {{ terms }}
        where {{ is_on_dates(held, 'loaded_on') }} and {{ is_touched() }}
    ),

    {{ side }}s as (
        select
            dates.valuation_date,
            held.carrier,
            held.contract_id,
            held.loaded_on as {{ side }}_load,
            struct_pack(
                held.distributor,
                held.advisor_id,
                held.household_id,
                is_billable := if(held.standing = 'valued', held.is_billable is not false, null),
                is_spent := case held.standing
                    when 'valued' then least(held.income_value, held.computed_value) = 0
                    when 'unreported' then held.unreported_value = 0
                end,
                has_started := terms.payment_start_date <= held.loaded_on,
                primary_death_date := terms.primary_death_date,
                secondary_death_date := terms.secondary_death_date
            ) as {{ side }},
        from {{ side }}_rows as held
        inner join dates on held.valuation_date = dates.{{ date }}
        left join {{ side }}_terms as terms
            on
                held.loaded_on = terms.valuation_date
                and held.carrier = terms.carrier
                and held.contract_id = terms.contract_id
    ),
{% endfor %}

endings as (
    select * from {{ ref('income_value', 'stg_events') }}
    where event != 'renumbered'
),

-- The contracts that the user has ended are kept too, to tell whether a file still has them.
ended_ids as (
    select
        dates.valuation_date,
        ids.contract_id,
    from ({{ under_every_id('endings') }}) as ids
    inner join dates
        on
            ids.event_date <= dates.valuation_date
            and ids.event_date > coalesce(dates.opening_date, date '0001-01-01')
),

changes as materialized (
    select
        *, -- noqa: RF02
        coalesce(closing_load, opening_load) as loaded_on, -- noqa: RF02
    from openings
    full join closings using (valuation_date, carrier, contract_id) -- noqa: ST07
    where
        openings.opening is distinct from closings.closing
        or (valuation_date, contract_id) -- noqa: RF02
        in (select (x.valuation_date, x.contract_id) from ended_ids as x)
),

{% for rows, name in [(figures, 'figures'), (terms, 'terms')] %}
    changed_{{ name }} as (
        select * from {{ rows }}
        where contract_id in (select x.contract_id from changes as x)
    ),
{% endfor %}

described as (
    select
        changes.*,
        dates.opening_date,
        {{ name_key('changes.carrier') }} as carrier_key,
        figures.issue_date,
        terms.payment_start_date,
        terms.payout_option,
        terms.payment_amount is not null
        and coalesce(terms.primary_age_months, terms.secondary_age_months) is null as has_no_life,
        greatest(terms.primary_death_date, terms.secondary_death_date) as last_death_date,
        terms.payout_option in ('PC', 'TI') or terms.months_per_payment = 0 as has_a_term,
        {{ last_payment_date('terms') }} as last_payment_date,
    from changes
    inner join dates on changes.valuation_date = dates.valuation_date
    {% for name in ['figures', 'terms'] %}
        left join changed_{{ name }} as {{ name }}
            on
                changes.loaded_on = {{ name }}.valuation_date
                and changes.carrier = {{ name }}.carrier
                and changes.contract_id = {{ name }}.contract_id
    {% endfor %}
),

-- The day on which the terms say that the payments ended, if they have.
dated as (
    select
        *,
        if(last_payment_date <= valuation_date, last_payment_date, null) as paid_up_on,
        if(has_no_life or paid_up_on is null, last_death_date, null) as died_on,
        case
            when has_a_term then least(died_on, paid_up_on)
            -- A refund in installments outlasts the death, by a time that the terms do not give.
            when
                payout_option = 'IR' and not opening.is_spent
                and greatest(opening.primary_death_date, opening.secondary_death_date) = died_on
                then null
            else greatest(died_on, paid_up_on)
        end as ended_on,
        paid_up_on is not null and (has_a_term or has_no_life) as has_run_its_term,
    from described
)

select
    valuation_date,
    opening_date,
    carrier,
    carrier_key,
    contract_id,
    opening,
    closing,
    opening_load,
    closing_load,
    issue_date,
    payment_start_date,
    ended_on,
    has_run_its_term,
from dated
