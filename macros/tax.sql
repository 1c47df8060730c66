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


{# The RMD book's columns that describe the contract, and so are the same on each of its rows. #}
{% macro rmd_contract_columns() -%}
    {{- return([
        'birth_date', 'account_value', 'growth_rate_pct', 'discount_rate_pct', 'lapse_rate_pct',
        'owner_id', 'fund_type', 'spouse_birth_date', 'beneficiary_birth_date',
        'first_distribution_year', 'final_distribution_year',
    ]) -}}
{%- endmacro %}
