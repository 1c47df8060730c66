{# The statutory tables of each of `bases`, by the issue date from which they apply. A basis has a
   name, a valuation date, and perhaps one `statutory_table` for every contract. The others
   then have no date, and serve only the contracts that name them. #}
{% macro statutory_tables(bases) -%}
    with by_issue_date as (
        select * from {{ ref('income_value', 'statutory_tables') }}
    ),

    requested as (
        select distinct
            bases.basis_name,
            bases.valuation_date,
            case
                when bases.statutory_table is null then by_issue_date.issued_from
                when bases.statutory_table = by_issue_date.mortality_table then date '1850-01-01'
                when bases.statutory_table not in (select t.mortality_table from by_issue_date as t)
                    then {{ refuse(
                        "'The statutory table ', bases.statutory_table, ' is not one of ', "
                        ~ statutory_table_names() ~ ", '.'"
                    ) }}
            end as issued_from,
            by_issue_date.mortality_table,
            by_issue_date.improvement_scale,
        from {{ bases }} as bases
        cross join by_issue_date
    ),

    keyed as (
        select distinct
            concat(mortality_table, year(valuation_date)) as basis_name,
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
            on concat(requested.mortality_table, year(requested.valuation_date))
            = mortality.basis_name
        inner join improvement on mortality.basis_name = improvement.basis_name
    )

    select * from tabulated
{%- endmacro %}


{% macro statutory_table_names() -%}
    (
        select string_agg(distinct known.mortality_table, ', ' order by known.mortality_table)
        from {{ ref('income_value', 'statutory_tables') }} as known
    )
{%- endmacro %}


{# The reason to give where a contract names a table that there is not. #}
{% macro unknown_statutory_table(name) -%}
    concat('statutory_table "', left({{ name }}, 40), '" is not one of ', {{ statutory_table_names() }})
{%- endmacro %}
