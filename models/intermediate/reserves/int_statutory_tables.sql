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

mortality as (
    {{ list_mortality('projected') }}
),

-- A table with no improvement is static, which an empty list tells the kernel.
improvement as (
    select
        basis_name,
        {% for gender, name in [('M', 'male'), ('F', 'female')] %}
            if(
                max(improvement_rate) = 0,
                [],
                {{ list_by('age', 'improvement_rate', "gender = '" ~ gender ~ "'") }}
            ) as {{ name }}_improvement,
        {% endfor %}
    from projected
    group by basis_name
),

tabulated as (
    select
        requested.*,
        mortality.male_mortality,
        mortality.female_mortality,
        improvement.male_improvement,
        improvement.female_improvement,
        greatest(mortality.male_first_age, mortality.female_first_age) as first_age,
        mortality.last_age,
    from requested
    inner join mortality
        on concat(requested.basis_name, requested.mortality_table) = mortality.basis_name
    inner join improvement on mortality.basis_name = improvement.basis_name
)

select * from tabulated
