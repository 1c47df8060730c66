{{ config(materialized='table') }}

{% set rmd_date = var('rmd_date') if var('rmd_benefits_relation', none) else none %}

with loads as (
    select * from {{ ref('income_value', 'int_history__loads') }}
),

dates as (
    select
        valuation_date,
        lag(valuation_date) over (order by valuation_date) as opening_date,
        list(distinct run_id) as run_ids,
    from loads
    group by valuation_date
),

{% if var('inputs_are_landed') %}
    planned as (
        select * from {{ source('stored', 'restated_dates') }}
    ),
{% else %}
    marts as (
        select
            cast(null as varchar) as mart_group,
            cast(null as varchar) as mart,
        where false
        {# A mart that is never selected must not keep the rest of its group behind. #}
        {% for group, names in marts_by_group().items() %}
            {% set selected = [] %}
            {% for name in names if is_in_this_build(name) %}
                {% set _ = selected.append(name) %}
            {% endfor %}
            union all
            select
                '{{ group }}' as mart_group,
                unnest({{ selected or names }}) as mart,
        {% endfor %}
    ),

    -- The latest date is always among them, so that a new roster or fee schedule applies to it.
    behind as (
        select
            marts.mart_group,
            loads.valuation_date,
        from marts
        cross join loads
        left join {{ ref('income_value', 'int_runs_taken_in') }} as taken
            on marts.mart = taken.mart and loads.run_id = taken.run_id
        where
            taken.run_id is null
            or loads.valuation_date
            = (select max(x.valuation_date) from {{ ref('income_value', 'stg_book_dates') }} as x)
            -- So is a year end whose accounts or entire interests may have changed.
            or (
                marts.mart_group = 'distributions'
                and loads.valuation_date in (
                    {% if var('retirement_accounts_relation', none) %}
                        (
                            select max(dates.valuation_date) from dates
                            where {{ is_year_end('dates.valuation_date') }}
                        ),
                    {% endif %}
                    cast({{ text_literal(rmd_date) }} as date)
                )
            )
    ),

    -- Plain dbt has only today's reference tables, so it leaves some groups' later dates alone.
    reached as (
        select distinct
            behind.mart_group,
            dates.valuation_date,
        from (select distinct * from behind) as behind
        inner join dates
            on
                behind.valuation_date = dates.valuation_date
                or (
                    behind.valuation_date < dates.valuation_date
                    and behind.mart_group in {{ groups_restating_later_dates() }}
                )
    ),

    planned as (
        select
            *,
            true as is_built,
            '{}' as given,
        from (
            select * from reached
            union distinct
            select * replace ('holdings' as mart_group) from reached
            where mart_group in {{ groups_reading_positions() }}
        ) as with_holdings
    ),
{% endif %}

restated as (
    select
        planned.mart_group,
        planned.valuation_date,
        dates.opening_date,
        dates.run_ids,
        planned.is_built,
        {% for name, type in remembered_setting_types().items() %}
            cast(
                coalesce(planned.given ->> '{{ name }}', {{ text_literal(var(name, none)) }})
                as {{ type }}
            ) as {{ name }},
        {% endfor %}
    from planned
    left join dates on planned.valuation_date = dates.valuation_date
)

select * from restated
