{{ config(materialized='table') }}

with settings as (
    select * from {{ ref('stg_settings') }}
),

by_issue_date as (
    select * from {{ ref('statutory_tables') }}
),

requested as (
    select
        'book' as basis_name,
        by_issue_date.*,
        settings.valuation_date,
    from by_issue_date
    cross join settings
    where settings.statutory_table is null
    union all by name
    select
        'book' as basis_name,
        date '1850-01-01' as issued_from,
        coalesce(
            by_issue_date.mortality_table,
            {{ refuse(
                "'The statutory table ', settings.statutory_table, ' is not one of ', "
                ~ "(select string_agg(t.mortality_table, ', ') from by_issue_date as t), '.'"
            ) }}
        ) as mortality_table,
        by_issue_date.improvement_scale,
        settings.valuation_date,
    from settings
    left join by_issue_date on settings.statutory_table = by_issue_date.mortality_table
    where settings.statutory_table is not null
    union all by name
    select
        'ag33' as basis_name,
        date '1850-01-01' as issued_from,
        'A2000' as mortality_table,
        'NONE' as improvement_scale,
        date '2013-01-01' as valuation_date,
),

keyed as (
    select distinct
        concat(basis_name, mortality_table) as basis_name,
        mortality_table,
        improvement_scale,
        year(valuation_date) as projection_year,
    from requested
),

projected as (
    {{ project_mortality('keyed') }}
),

lists as (
    select
        basis_name as table_key,
        {% for gender, name in [('M', 'male'), ('F', 'female')] %}
            {% set of_gender = "gender = '" ~ gender ~ "'" %}
            {{ list_by('age', 'projected_rate', of_gender) }} as {{ name }}_mortality,
            if(max(improvement_rate) = 0, [], {{ list_by('age', 'improvement_rate', of_gender) }})
                as {{ name }}_improvement,
        {% endfor %}
        greatest(min(age) filter (where gender = 'M'), min(age) filter (where gender = 'F'))
            as first_age,
        max(age) as last_age,
    from projected
    group by basis_name
),

tabulated as (
    select
        requested.*,
        lists.* exclude (table_key), -- noqa: RF02
    from requested
    inner join lists on concat(requested.basis_name, requested.mortality_table) = lists.table_key
)

select * from tabulated
