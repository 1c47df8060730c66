{{ in_group('shocks') }}
{{ config(materialized='table') }}

{% set columns = dict.fromkeys(['shock', 'mortality_table', 'improvement_scale'], 'varchar') %}
{% set _ = columns.update(dict.fromkeys(shift_columns() + ['mortality_factor'], 'double')) %}

with chosen as (
    {{ remembered_or_seed('shocks', columns, 'shocks', seed='shocks') }}
),

-- `none` is always there, since it ties the revaluation to the published values.
with_none as (
    select * from chosen
    union all by name
    select
        valuation_date,
        'none' as shock,
    from ({{ restated_dates('shocks') }}) as dates
    where valuation_date not in (
        select chosen.valuation_date from chosen
        where chosen.shock = 'none'
    )
),

filled as (
    select
        valuation_date,
        shock,
        {% for shift in shift_columns() %}
            coalesce({{ shift }}, 0) as {{ shift }},
        {% endfor %}
        coalesce(mortality_factor, 1) as mortality_factor,
        upper(mortality_table) as mortality_table,
        upper(improvement_scale) as improvement_scale,
    from with_none
),

known_tables as (
    select * from {{ ref('income_value', 'mortality_tables') }}
),

known_scales as (
    select distinct improvement_scale from {{ ref('income_value', 'improvement_strengths') }}
),

checked as (
    select
        filled.* exclude (shock, improvement_scale), -- noqa: RF02
        coalesce(filled.improvement_scale, known_tables.usual_scale) as improvement_scale,
        case
            when
                filled.shock is null
                or count(*) over (partition by filled.valuation_date, filled.shock) > 1
                then {{ refuse("'Each shock needs a name of its own.'") }}
            when
                filled.shock = 'none'
                and (
                    list_value(filled.mortality_factor - 1, {{ shift_columns() | join(', ') }})
                    != list_value(0, 0, 0, 0, 0, 0)
                    or filled.mortality_table is not null
                )
                then {{ refuse(
                    "'The shock named none must move nothing. Give yours another name.'"
                ) }}
            when
                coalesce(filled.mortality_table, filled.improvement_scale) is not null
                and known_tables.mortality_table is null
                then {{ refuse(
                    "'The shock ', filled.shock, ' must name one of these mortality tables: ', "
                    ~ "(select string_agg(x.mortality_table, ', ') from known_tables as x), '.'"
                ) }}
            when filled.improvement_scale not in (select x.improvement_scale from known_scales as x)
                then {{ refuse(
                    "'The shock ', filled.shock, ' must name one of these improvement scales: ', "
                    ~ "(select string_agg(x.improvement_scale, ', ') from known_scales as x), '.'"
                ) }}
            else filled.shock
        end as shock,
    from filled
    left join known_tables on filled.mortality_table = known_tables.mortality_table
)

select * from checked
