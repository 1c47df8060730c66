{# Death rates by gender and age, from a table, a scale and a year. The strengths are
   expressions that replace the scale's own. #}
{% macro project_mortality(bases, male_strength='null', female_strength='null') -%}
    with mortality_tables as (
        {{ assumption('mortality_tables') }}
    ),

    mortality_rates as (
        {{ assumption('mortality_rates') }}
    ),

    scales as (
        {{ assumption('improvement_scales') }}
    ),

    strengths as (
        {{ assumption('improvement_strengths') }}
    ),

    scale_ages as (
        select
            improvement_scale,
            gender,
            min(age) as first_age,
            max(age) as last_age,
        from scales
        group by all
    ),

    base_rates as (
        select
            bases.basis_name,
            mortality_rates.gender,
            mortality_rates.age,
            mortality_rates.qx as base_rate,
            coalesce(
                if(mortality_rates.gender = 'M', {{ male_strength }}, {{ female_strength }}),
                strengths.strength
            ) as scale_strength,
            case
                when scale_strength = 0 or mortality_rates.age > scale_ages.last_age then 0
                else scale_strength * scales.rate
            end as improvement_rate,
            bases.projection_year - mortality_tables.base_year as years_projected,
        from {{ bases }} as bases
        inner join mortality_tables on bases.mortality_table = mortality_tables.mortality_table
        inner join mortality_rates on bases.mortality_table = mortality_rates.mortality_table
        inner join strengths
            on
                bases.improvement_scale = strengths.improvement_scale
                and mortality_rates.gender = strengths.gender
        left join scale_ages
            on
                bases.improvement_scale = scale_ages.improvement_scale
                and mortality_rates.gender = scale_ages.gender
        left join scales
            on
                bases.improvement_scale = scales.improvement_scale
                and mortality_rates.gender = scales.gender
                and mortality_rates.age = scales.age
        where mortality_rates.age >= coalesce(scale_ages.first_age, 0)
    ),

    -- Static: every age is improved to the valuation year, and no further.
    projected as (
        select
            basis_name,
            gender,
            age,
            base_rate,
            improvement_rate,
            case
                when age = max(age) over (partition by basis_name, gender) then 1
                else base_rate * power(1 - improvement_rate, years_projected)
            end as projected_rate,
        from base_rates
    )

    select * from projected
{%- endmacro %}


{% macro age_in_months(birth_date, on_date, age_rule) -%}
    {%- set completed = "date_sub('month', " ~ birth_date ~ ", " ~ on_date ~ ")" -%}
    cast(
        case {{ age_rule }}
            when 'completed_months' then {{ completed }}
            when 'last_birthday' then {{ completed }} // 12 * 12
            when 'nearest_birthday' then ({{ completed }} + 6) // 12 * 12
        end as integer
    )
{%- endmacro %}


{# Death is certain at a table's end and no sooner, since an annuitant may be of any age in it. #}
{% macro scaled_rate(rate, factor) -%}
    if({{ rate }} < 0.999, least({{ rate }} * {{ factor }}, 0.999), {{ rate }})
{%- endmacro %}


{# An age in months, brought within the ages of a row of `list_mortality`. A blank stays blank. #}
{% macro within_table(age_months, gender, table) -%}
    if(
        {{ age_months }} is null,
        null,
        least(
            greatest(
                {{ age_months }},
                12 * if({{ gender }} = 'F', {{ table }}.female_first_age, {{ table }}.male_first_age)
            ),
            12 * {{ table }}.last_age + 11
        )
    )
{%- endmacro %}


{# A row per basis, with the lists that `valuation_basis` takes and the ages that they cover. #}
{% macro list_mortality(mortality, key='basis_name') -%}
    select
        {{ key }},
        {%- for gender, name in [('M', 'male'), ('F', 'female')] %}
            {%- set of_gender = "gender = '" ~ gender ~ "'" %}
        {{ list_by('age', 'projected_rate', of_gender) }} as {{ name }}_mortality,
        min(age) filter (where {{ of_gender }}) as {{ name }}_first_age,
        {%- endfor %}
        cast(least(len(male_mortality), len(female_mortality)) - 1 as integer) as last_age,
    from {{ mortality }}
    group by {{ key }}
{%- endmacro %}


{# An aggregate: `rate` as a list from position 0. A gap shows as a null, and shifts nothing. #}
{% macro list_by(position, rate, condition='true') -%}
    coalesce(
        [
            map_from_entries(
                list(({{ position }}, cast({{ rate }} as double))) filter (where {{ condition }})
            )[x]
            for x in range(max({{ position }}) filter (where {{ condition }}) + 1)
        ],
        []
    )
{%- endmacro %}


{# One of the seeds of mortality, with the user's own table or scale. #}
{% macro assumption(name) -%}
    {%- set by_age = {'gender': 'varchar', 'age': 'integer'} -%}
    {{ seed_and_supplied(name, {
        'mortality_tables': {
            'mortality_table': 'varchar', 'base_year': 'integer', 'usual_scale': 'varchar'
        },
        'mortality_rates': dict(by_age, mortality_table='varchar', qx='double'),
        'improvement_scales': dict(by_age, improvement_scale='varchar', rate='double'),
        'improvement_strengths': {
            'improvement_scale': 'varchar', 'gender': 'varchar', 'strength': 'double'
        },
    }[name]) }}
{%- endmacro %}
