{{ in_group('shocks') }}
{{ config(materialized='table') }}

with contracts as (
    select * from {{ ref('income_value', 'int_positions_with_terms') }}
    where value_source != 'carried' and {{ is_restated('shocks') }}
),

bases as (
    select * from {{ ref('income_value', 'int_history__bases') }}
    where {{ is_restated('shocks') }}
),

shocks as (
    select * from {{ ref('income_value', 'stg_shocks') }}
),

scenarios as (
    select * from shocks
    union all by name
    select
        shocks.* exclude (shock), -- noqa: RF02
        tenors.bumped_to_years,
        bumps.bump_bp,
    from shocks
    cross join unnest({{ key_tenors() }}) as tenors (bumped_to_years)
    cross join unnest([-1, 1]) as bumps (bump_bp)
    where shocks.shock = 'none'
),

shocked as materialized (
    select
        bases.* exclude (mortality_table, improvement_scale), -- noqa: RF02
        scenarios.* exclude (valuation_date), -- noqa: RF02
        year(bases.valuation_date) as projection_year,
        row_number() over () as basis_name,
    from bases
    inner join scenarios on bases.valuation_date = scenarios.valuation_date
),

other_rates as (
    {{ project_mortality('shocked') }}
),

other_tables as (
    {{ list_mortality('other_rates') }}
),

tenors as (
    select
        shocked.basis_name,
        points.tenor.tenor_years,
        points.tenor.treasury_rate_pct + (
            shocked.rate_shift_bp
            + if(points.tenor.tenor_years <= shocked.bumped_to_years, shocked.bump_bp, 0)
            {% for years in key_tenors() %}
                + if(points.tenor.tenor_years = {{ years }}, shocked.shift_{{ years }}y_bp, 0)
            {% endfor %}
        ) / 100 as treasury_rate_pct,
        points.tenor.spread_pct,
    from shocked
    cross join unnest(shocked.tenors) as points (tenor)
),

curve_rates as (
    {{ expand_curve('tenors') }}
),

curves as (
    {{ list_forward_rates('curve_rates') }}
),

handles as materialized (
    select
        shocked.run_id,
        shocked.shock,
        shocked.bumped_to_years,
        shocked.bump_bp,
        other_tables.male_first_age,
        other_tables.female_first_age,
        other_tables.last_age,
        valuation_basis(
            shocked.valuation_date,
            curves.monthly_forward_rates,
            {% for rates in ['male_mortality', 'female_mortality'] %}
                [
                    {{ scaled_rate('x', 'shocked.mortality_factor') }}
                    for x in coalesce(other_tables.{{ rates }}, shocked.{{ rates }})
                ]{{ "," if not loop.last }}
            {% endfor %}
        ) as basis_handle,
    from shocked
    inner join curves on shocked.basis_name = curves.basis_name
    left join other_tables on shocked.basis_name = other_tables.basis_name
),

{# Another table may not reach an annuitant's age, who then takes its nearest. #}
{% set ages = {} %}
{% for life in ['primary', 'secondary'] %}
    {% set _ = ages.update({life ~ '_age_months': within_table(
        'contracts.' ~ life ~ '_age_months', 'contracts.' ~ life ~ '_gender', 'handles'
    )}) %}
{% endfor %}

revalued as (
    select
        contracts.*,
        handles.shock,
        handles.bumped_to_years,
        handles.bump_bp,
        annuity_value(handles.basis_handle, {{ terms_of('contracts', ages) }}) as apv,
    from contracts
    inner join handles on contracts.run_id = handles.run_id
),

-- Decimals add up to the same total in any order, which doubles do not.
totals as (
    select
        valuation_date,
        carrier,
        {{ or_unassigned('distributor') }} as distributor,
        shock,
        bumped_to_years,
        bump_bp,
        cast(sum(income_value) as decimal(18, 2)) as income_value,
        cast(sum(if(assumed_interest_rate is null, 0, income_value)) as decimal(18, 2))
            as variable_value,
        cast(sum(cast(apv.income_value as decimal(18, 2))) as decimal(18, 2)) as shocked_value,
        sum(cast(apv.income_value as decimal(38, 12))) as unrounded_value,
    from revalued
    group by all
)

select * from totals
