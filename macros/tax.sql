{# What each `fund_type` of some rows is for tax. One that no pattern matches has no row. #}
{% macro tax_types(rows) -%}
    with spelled as (
        select
            fund_type,
            regexp_replace(replace(upper(fund_type), '.', ''), '[^A-Z0-9]+', ' ', 'g') as spaced,
            -- "Non-IRA" says only what the contract is not.
            trim(regexp_replace(
                spaced, '\b(NON|NOT|NOT AN?) ?(IRA|ROTH|QLAC|INHERITED|40[13] ?[ABK]?)\b ?', '', 'g'
            )) as words,
        from (select distinct fund_type from {{ rows }}) as given
    )

    select spelled.fund_type, patterns.is_qualified, patterns.tax_type, patterns.tax_form
    from spelled
    inner join {{ ref('income_value', 'tax_statuses') }} as patterns
        on regexp_matches(spelled.words, patterns.pattern)
    qualify patterns.priority = min(patterns.priority) over (partition by spelled.fund_type)
{%- endmacro %}


{% macro is_year_end(day='valuation_date') -%}
    (month({{ day }}), day({{ day }})) = (12, 31)
{%- endmacro %}


{# The year in which someone reaches the age at which distributions start. #}
{% macro first_distribution_year(birth_date) -%}
    (
        select year({{ birth_date }} + to_months(arg_max(x.start_age_months, x.born_from)))
        from {{ ref('income_value', 'rmd_start_ages') }} as x
        where x.born_from <= {{ birth_date }}
    )
{%- endmacro %}


{# By the ages that the two reach in a year. Null unless that calls for the joint table, whose
   widest gap is 100 years. #}
{% macro spouse_years_younger() -%}
    case
        when year(spouse_birth_date) - year(birth_date) > 10
            then least(year(spouse_birth_date) - year(birth_date), 100)
    end
{%- endmacro %}


{# Why a row's `spouse_birth_date` cannot be used. #}
{% macro spouse_reason() -%}
    case
        when spouse_birth_date > valuation_date then 'spouse_birth_date is after the valuation date'
        when {{ spouse_years_younger() }} is null then spouse_birth_date_fault
        when year(valuation_date) + 1 < 2022
            then 'there is no joint table for a younger spouse before 2022'
        when year(valuation_date) + 1 - year(spouse_birth_date) < 20
            then 'the spouse is under 20, where the joint table starts'
    end
{%- endmacro %}


{# Some columns of the RMD loads' rows of a mart, as they will stand once this build is published.
   The command builds the RMD models only for an RMD book, and plain dbt may never have. #}
{% macro with_rmd_history(columns, mart, stored=none, new_rows=none) -%}
    select {{ columns | join(', ') }}
    from (
        select
            {%- for name, type in columns.items() %}
            cast(null as {{ type }}) as {{ name }}{{ "," if not loop.last }}
            {%- endfor %}
        where false
        {%- if var('inputs_are_landed') %}
            {%- set loads = ref('income_value', 'int_rmd__loads') %}
            {%- set book = ref('income_value', new_rows or mart) %}
        union all by name
        select * from {{ source('stored', stored or mart) }}
            {%- if is_in_this_build('int_rmd__loads') %}
        anti join {{ loads }} using (valuation_date, carrier)
        union all by name
        select * from {{ book }}
            {%- endif %}
        {%- elif builds('rmd') %}
            {%- set relation = ref('income_value', mart) %}
            {%- if execute and stands(mart) %}
        union all by name
        select * from {{ relation }}
            {%- endif %}
        {%- endif %}
    ) as standing
{%- endmacro %}
