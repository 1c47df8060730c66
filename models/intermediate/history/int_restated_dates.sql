{{ config(materialized='table', tags=['valuation']) }}

with loads as (
    select * from {{ ref('int_history__loads') }}
),

dates as (
    select
        valuation_date,
        lag(valuation_date) over (order by valuation_date) as opening_date,
    from loads
    group by valuation_date
),

{% if var('inputs_are_landed') %}
    planned as (
        select * from {{ source('stored', 'restated_dates') }}
    ),
{% else %}
    this_build as (
        select distinct valuation_date from {{ ref('int_loads') }}
    ),

    -- Plain dbt has only this date's reference tables, so it leaves later statements alone.
    mart_groups as (
        select
            unnest([
                'checks', 'holdings', 'positions', 'roster', 'aum', 'movements', 'sizing',
                'statements', 'cash-flows', 'shocks', 'payout-reserves',
            ]) as mart_group,
    ),

    planned as (
        select
            mart_groups.mart_group,
            dates.valuation_date,
            true as is_built,
            '{}' as given,
        from dates
        cross join mart_groups
        cross join this_build
        where
            dates.valuation_date = this_build.valuation_date
            or (
                dates.valuation_date > this_build.valuation_date
                and mart_groups.mart_group
                in ('checks', 'holdings', 'positions', 'roster', 'aum', 'movements')
            )
    ),
{% endif %}

restated as (
    select
        planned.mart_group,
        planned.valuation_date,
        dates.opening_date,
        planned.is_built,
        {% for name, type in date_settings().items() %}
            cast(
                coalesce(planned.given ->> '{{ name }}', {{ text_literal(var(name, none)) }})
                as {{ type }}
            ) as {{ name }},
        {% endfor %}
    from planned
    left join dates on planned.valuation_date = dates.valuation_date
)

select * from restated
