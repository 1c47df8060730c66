-- After the checks, since the two pairings of a large book do not fit in memory together.
-- depends_on: {{ ref('int_load_checks') }}

with pairs as (
    select * from {{ ref('int_movements__paired') }}
),

dates as (
    {{ restated_dates('movements') }}
),

bases as (
    select * from {{ ref('int_history__bases') }}
),

-- The steps from the opening basis to the closing one: the date, then mortality. The curve is last.
handles as materialized (
    select
        earlier.run_id as opening_run_id,
        later.run_id as closing_run_id,
        earlier.last_age,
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
    from dates
    inner join bases as earlier on dates.opening_date = earlier.valuation_date
    inner join bases as later on dates.valuation_date = later.valuation_date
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
                            'pairs.closing.age_rule',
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
            pairs.opening.run_id = handles.opening_run_id
            and pairs.closing.run_id = handles.closing_run_id
),

{% set before_mortality = 'coalesce(on_old_mortality.income_value, on_old_curve.income_value)' %}
{% set parts = {
    'new_business': "if(movement_type = 'new', closing.income_value, 0)",
    'payments': '-rolled.payments',
    'interest': 'rolled.interest',
    'survivorship': 'rolled.survivorship',
    'mortality_step': 'on_old_curve.income_value - ' ~ before_mortality,
    'curve_change': 'closing.income_value - cast(on_old_curve.income_value as decimal(18, 2))',
    'deaths_and_exits': "if(movement_type = 'exited', -opening.income_value, "
        ~ 'rolled.value_after_deaths - rolled.value_if_alive)',
    'changed_terms': before_mortality ~ ' - rolled.value_after_deaths',
    'reporting_gaps': "if(movement_type in ('continuing', 'new', 'exited'), 0, "
        ~ 'coalesce(closing.income_value, -opening.income_value))',
} %}

itemised as (
    select
        valuation_date,
        carrier,
        contract_id,
        opening_date,
        movement_type,
        {% for column in ['distributor', 'advisor_id', 'household_id'] %}
            if(closing is null, opening.{{ column }}, closing.{{ column }}) as {{ column }},
        {% endfor %}
        if(opening is null, closing.distributor, opening.distributor) as opening_distributor,
        coalesce(opening.income_value, 0) as opening_value,
        {% for name, amount in parts.items() %}
            cast(coalesce({{ amount }}, 0) as decimal(18, 2)) as {{ name }},
        {% endfor %}
        coalesce(closing.income_value, 0) as closing_value,
    from revalued
),

reconciled as (
    select
        *,
        cast(closing_value - opening_value - {{ parts | join(' - ') }} as decimal(18, 2))
            as unexplained,
    from itemised
)

select * from reconciled
