{{ in_group('shocks') }}
{{ config(materialized='table') }}

{% set columns = {'shock': 'varchar', 'mortality_factor': 'double'} %}
{% set _ = columns.update(dict.fromkeys(shift_columns(), 'double')) %}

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
    from with_none
),

checked as (
    select
        * exclude (shock),
        case
            when shock is null or count(*) over (partition by valuation_date, shock) > 1
                then {{ refuse("'Each shock needs a name of its own.'") }}
            when
                shock = 'none'
                and list_value(mortality_factor - 1, {{ shift_columns() | join(', ') }})
                != list_value(0, 0, 0, 0, 0, 0)
                then {{ refuse(
                    "'The shock named none must move nothing. Give yours another name.'"
                ) }}
            else shock
        end as shock,
    from filled
)

select * from checked
