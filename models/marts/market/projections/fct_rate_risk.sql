{{ in_group('shocks') }}

{% set tenors = key_tenors() %}

with revalued as (
    select * from {{ ref('income_value', 'int_shocked_values') }}
    where {{ is_restated('shocks') }}
),

-- A bump of every tenor up to the last is the parallel shift.
differences as (
    select
        valuation_date,
        carrier,
        distributor,
        income_value,
        variable_value,
        {% for years in tenors %}
            sum(if(bumped_to_years = {{ years }}, -bump_bp * unrounded_value, 0)) / 2
                as up_to_{{ years }}y,
        {% endfor %}
        sum(if(shock = 'none', unrounded_value, 0)) as unbumped,
        sum(if(bumped_to_years = {{ tenors | last }}, unrounded_value, 0)) - 2 * unbumped
            as second_difference,
    from revalued
    group by all
),

-- The running totals are rounded, not their steps, so the steps add up to the cent.
risks as (
    select
        valuation_date,
        carrier,
        distributor,
        income_value,
        variable_value,
        cast(up_to_{{ tenors | last }}y as decimal(18, 2)) as dv01,
        {% for years in tenors %}
            cast(
                cast(up_to_{{ years }}y as decimal(18, 2))
                {% if not loop.first %}
                    - cast(up_to_{{ loop.previtem }}y as decimal(18, 2))
                {% endif %}
                as decimal(18, 2)
            ) as dv01_{{ years }}y,
        {% endfor %}
        1e4 * up_to_{{ tenors | last }}y / nullif(unbumped, 0) as effective_duration,
        1e8 * second_difference / nullif(unbumped, 0) as effective_convexity,
    from differences
)

select * from risks
