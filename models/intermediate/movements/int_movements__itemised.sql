{{ config(materialized='table') }}
{{ in_group('movements') }}

-- After the checks, since the two pairings of a large book do not fit in memory together.
-- depends_on: {{ ref('income_value', 'int_load_checks') }}

with pairs as (
    select * from {{ ref('income_value', 'int_movements__paired') }}
),

{% set moved %}
    (from ({{ restated_dates('movements') }}) where opening_date is not null)
{% endset %}

-- A carried contract's movement runs from its own load, which is older than the date before.
openings as (
    select distinct loaded_on from {{ ref('income_value', 'int_history__positions') }}
    where {{ is_on_dates(moved, 'opening_date') }}
),

bases as (
    select * from {{ ref('income_value', 'int_history__bases') }}
),

-- The steps from the opening basis to the closing one: the date, then mortality. The curve is last.
handles as materialized (
    select
        earlier.run_id as opening_run_id,
        later.run_id as closing_run_id,
        earlier.last_age,
        later.age_rule,
        {% for name, date, mortality in [
            ('at_opening', 'earlier', 'earlier'),
            ('moved_on', 'later', 'earlier'),
            ('on_new_mortality', 'later', 'later'),
        ] %}
            valuation_basis(
                {{ date }}.valuation_date,
                earlier.monthly_forward_rates,
                {{ mortality }}.male_mortality,
                {{ mortality }}.female_mortality
            ) as {{ name }},
        {% endfor %}
    from bases as earlier
    inner join bases as later on earlier.valuation_date < later.valuation_date
    where
        earlier.valuation_date in (select openings.loaded_on from openings)
        and later.valuation_date in (select dates.valuation_date from {{ moved }} as dates)
),

-- A null handle skips the row.
revalued as (
    select
        pairs.*,
        annuity_roll_forward(
            handles.at_opening,
            handles.moved_on,
            {{ terms_of('pairs.opening') }},
            struct_pack(
                {% for life in ['primary', 'secondary'] %}
                    {{ life }}_age_months := least(
                        {{ age_in_months(
                            'pairs.opening.' ~ life ~ '_birth_date',
                            'pairs.valuation_date',
                            'handles.age_rule',
                        ) }},
                        12 * handles.last_age + 11
                    ),
                    {{ life }}_has_died := coalesce(
                        pairs.closing.{{ life }}_death_date <= pairs.valuation_date, false
                    ){{ "," if not loop.last }}
                {% endfor %}
            )
        ) as rolled,
        annuity_value(
            nullif(handles.moved_on, handles.on_new_mortality), {{ terms_of('pairs.closing') }}
        ) as on_old_mortality,
        annuity_value(handles.on_new_mortality, {{ terms_of('pairs.closing') }}) as on_old_curve,
    from pairs
    left join handles
        on
            if(
                pairs.movement_type = 'continuing' and pairs.opening.computed_value is not null,
                pairs.opening.run_id,
                null
            ) = handles.opening_run_id
            and if(pairs.closing.computed_value is null, null, pairs.closing.run_id)
            = handles.closing_run_id
),

itemised as (
    select
        valuation_date,
        carrier,
        contract_id,
        if(movement_type = 'continuing', opening.loaded_on, opening_date) as opening_date,
        movement_type,
        {% for column in ['distributor', 'advisor_id', 'household_id'] %}
            if(closing is null, opening.{{ column }}, closing.{{ column }}) as {{ column }},
            if(opening is null, closing.{{ column }}, opening.{{ column }}) as opening_{{ column }},
        {% endfor %}
        coalesce(opening.income_value, 0) as opening_value,
        case movement_type
            when 'new' then closing.income_value
            when 'cancelled' then -opening.income_value
        end as new_business,
        -rolled.payments as payments,
        rolled.interest,
        rolled.survivorship,
        coalesce(on_old_mortality.income_value, on_old_curve.income_value) as before_mortality,
        on_old_curve.income_value - before_mortality as mortality_step,
        closing.computed_value - cast(on_old_curve.income_value as decimal(18, 2)) as curve_change,
        case
            when movement_type = 'exited' then -opening.income_value
            else rolled.value_after_deaths - rolled.value_if_alive
        end as deaths_and_exits,
        before_mortality - rolled.value_after_deaths as changed_terms,
        case
            when movement_type in ('continuing', 'carried', 'new', 'cancelled', 'exited') then 0
            else coalesce(closing.income_value, -opening.income_value)
        end as reporting_gaps,
        coalesce(closing.income_value, 0) as closing_value,
    from revalued
),

{% set parts = [
    'new_business', 'payments', 'interest', 'survivorship', 'mortality_step', 'curve_change',
    'deaths_and_exits', 'changed_terms', 'reporting_gaps',
] %}

rounded as (
    select
        * exclude (before_mortality, {{ parts | join(', ') }}),
        {% for part in parts %}
            cast(coalesce({{ part }}, 0) as decimal(18, 2)) as {{ part }},
        {% endfor %}
    from itemised
)

select
    *,
    cast(closing_value - opening_value - {{ parts | join(' - ') }} as decimal(18, 2))
        as unexplained,
from rounded
