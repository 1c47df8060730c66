{# The struct that the `annuity_value` UDF takes, from a relation's columns. `replaced` gives
   expressions for some fields. #}
{% macro terms_of(relation, replaced={}) -%}
    struct_pack(
        {%- for term in annuity_terms() %}
            {%- set value = replaced.get(term, relation ~ '.' ~ term) %}
            {#- DuckDB turns a decimal into a double faster than Arrow does. #}
            {%- set is_money = term in ['premium', 'payments_to_date'] or term.endswith('_amount') %}
        {{ term }} := {{ 'cast(' ~ value ~ ' as double)' if is_money else value }}
            {{- "," if not loop.last }}
        {%- endfor %}
    )
{%- endmacro %}


{# The terms of a quote or an audit case, from its gender, age and certain years: $1,000 a
   month for life. #}
{% macro quoted_annuity(start_date) -%}
    struct_pack(
        payment_amount := 1000,
        payment_start_date := cast({{ start_date }} as date),
        payout_option := 'LC',
        period_end_date := cast({{ start_date }} + to_years(certain_years) as date),
        primary_gender := gender,
        primary_age_months := 12 * age
    )
{%- endmacro %}


{# The terms, on the day of its sale, of $1,000 a month in a form that a table of prices or a mix
   of sales gives. #}
{% macro annuity_for_sale(form, day, premium, survivor_pct='100') -%}
    {%- set start_date = day ~ ' + to_months(' ~ form ~ '.first_payment_months)' -%}
    struct_pack(
        payment_amount := 1000,
        premium := cast({{ premium }} as double),
        payment_start_date := cast({{ start_date }} as date),
        payout_option := {{ form }}.payout_option,
        period_end_date := cast({{ start_date }} + to_years({{ form }}.certain_years) as date),
        {%- for life, prefix in [('primary', ''), ('secondary', 'joint_')] %}
        {{ life }}_gender := {{ form }}.{{ prefix }}gender,
        {{ life }}_age_months := if({{ form }}.payout_option = 'PC', null, 12 * {{ form }}.{{ prefix }}age),
        {{ life }}_survivor_share := {{ survivor_pct }} / 100{{ "," if not loop.last }}
        {%- endfor %}
    )
{%- endmacro %}


{# The value, on a basis's own date, of stored terms that stood so on `terms_date`. `basis` has the
   handle, the date and the table's ages. #}
{% macro value_on(basis, terms, terms_date, age_rule, replaced={}) -%}
    {%- set fields = dict(replaced) -%}
    {%- for life in ['primary', 'secondary'] -%}
        {%- set age -%}
            if(
                coalesce({{ terms }}.{{ life }}_death_date <= {{ basis }}.valuation_date, false)
                or {{ terms }}.{{ life }}_age_months is null,
                null,
                {{ within_table(
                    age_in_months(
                        terms ~ '.' ~ life ~ '_birth_date', basis ~ '.valuation_date', age_rule
                    ),
                    terms ~ '.' ~ life ~ '_gender',
                    basis,
                ) }}
            )
        {%- endset -%}
        {%- set _ = fields.update({life ~ '_age_months': age}) -%}
    {%- endfor -%}
    annuity_value_moved(
        {{ basis }}.basis_handle,
        {{ terms_of(terms, fields) }},
        struct_pack(
            terms_date := {{ terms_date }},
            had_both_lives := {{ terms }}.primary_age_months + {{ terms }}.secondary_age_months
                is not null
        )
    )
{%- endmacro %}


{# The day of the last payment that stored terms schedule, if they end on a set day. #}
{% macro last_payment_date(terms) -%}
    {%- set start, last_day = terms ~ '.payment_start_date', terms ~ '.period_end_date - 1' -%}
    case
        when {{ terms }}.days_per_payment > 0
            then {{ last_day }}
            - cast(({{ last_day }} - {{ start }}) % {{ terms }}.days_per_payment as integer)
        when {{ terms }}.months_per_payment = 0 then {{ start }}
        else cast(
            {{ start }} + to_months(cast(
                datesub('month', {{ start }}, {{ last_day }})
                // {{ terms }}.months_per_payment * {{ terms }}.months_per_payment as integer
            )) as date
        )
    end
{%- endmacro %}


{# How many payments stored terms schedule up to and on a day, as if the annuitants lived. #}
{% macro payments_through(terms, day) -%}
    {%- set start = terms ~ '.payment_start_date' -%}
    {%- set last_day -%}
        least(
            {{ day }},
            if({{ terms }}.payout_option in ('PC', 'TI'), {{ terms }}.period_end_date - 1, null)
        )
    {%- endset -%}
    case
        when {{ last_day }} < {{ start }} then 0
        when {{ terms }}.days_per_payment > 0
            then ({{ last_day }} - {{ start }}) // {{ terms }}.days_per_payment + 1
        when {{ terms }}.months_per_payment = 0 then 1
        else datesub('month', {{ start }}, {{ last_day }}) // {{ terms }}.months_per_payment + 1
    end
{%- endmacro %}
