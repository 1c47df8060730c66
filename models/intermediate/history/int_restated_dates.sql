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

given_events as (
    select
        event_date,
        md5_number_lower(cast(stg_events as varchar)) as digest,
    from {{ ref('income_value', 'stg_events') }}
),

-- Plain dbt notes this beside a date's runs, to see when the events up to that date have changed.
events as (
    select
        dates.valuation_date,
        concat_ws(' ', 'events', dates.valuation_date, sum(given_events.digest)) as events_version,
    from dates
    inner join given_events on dates.valuation_date >= given_events.event_date
    group by dates.valuation_date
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
        left join events on loads.valuation_date = events.valuation_date
        left join {{ ref('income_value', 'int_runs_taken_in') }} as events_taken
            on
                marts.mart = events_taken.mart
                and starts_with(events_taken.run_id, concat('events ', loads.valuation_date))
        where
            taken.run_id is null
            or (
                events_taken.run_id is distinct from events.events_version
                and marts.mart_group in {{ groups_restating_later_dates() }}
            )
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

    with_new_events as (
        select valuation_date from reached
        where mart_group = 'events'
    ),

    sent as not materialized (
        {% for rows in ['int_history__figures', 'int_history__rejections'] %}
            select
                valuation_date,
                carrier,
                contract_id,
            from {{ ref('income_value', rows) }}
            where valuation_date in (select x.valuation_date from with_new_events as x)
            {{ "union all" if not loop.last }}
        {% endfor %}
    ),

    gaps as (
        {{ dates_of_gaps(existing_rows('fct_contract_events'), 'with_new_events', 'sent') }}
    ),

    planned as (
        select
            *,
            true as is_built,
            '{}' as given,
        from (
            select * from reached
            union distinct
            select
                marts.mart_group,
                gaps.valuation_date,
            from marts
            cross join gaps
            where marts.mart_group in {{ groups_reading_events() }}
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
        events.events_version,
        planned.is_built,
        {% for name, type in remembered_setting_types().items() %}
            cast(
                coalesce(planned.given ->> '{{ name }}', {{ text_literal(var(name, none)) }})
                as {{ type }}
            ) as {{ name }},
        {% endfor %}
    from planned
    left join dates on planned.valuation_date = dates.valuation_date
    left join events on planned.valuation_date = events.valuation_date
)

select * from restated
