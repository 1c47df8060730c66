{# The keys and labels that facts share with their dimensions. Views store this SQL, so it keeps
   to what DuckDB 1.x can read back: `case`, and not `if`. #}

{% macro or_unassigned(column) -%}
    coalesce({{ column }}, 'unassigned')
{%- endmacro %}


{# A distributor's own slashes are doubled, so that no two pairs make one key. #}
{% macro key_within(distributor, id) -%}
    concat(replace({{ distributor }}, '/', '//'), ' / ', {{ id }})
{%- endmacro %}


{% macro advisor_key() -%}
    {{ income_value.key_within(
        income_value.or_unassigned('distributor'), income_value.or_unassigned('advisor_id')
    ) }}
{%- endmacro %}


{% macro income_being_paid(values) -%}
    case
        when {{ values }}.status in ('in_payment', 'paying_beneficiary')
            then {{ values }}.annual_payment
        else 0
    end
{%- endmacro %}


{# The `columns` of every one of these marts whose group is switched on. #}
{% macro rows_of_facts(marts, columns) -%}
    {%- for mart, group in marts.items() if builds(group) %}
    select {{ columns | join(', ') }} from {{ ref('income_value', mart) }}
    {{ 'union all' if not loop.last }}
    {%- endfor %}
{%- endmacro %}


{# The marts with a row per contract, of the books that are not of income annuities. #}
{% macro marts_of_other_books() -%}
    {{- return({'fct_entire_interests': 'rmd', 'fct_statutory_reserves': 'reserves'}) -}}
{%- endmacro %}


{# The user's own columns, out of their JSON. #}
{% macro own_columns_of(rows) -%}
    {%- for name in own_columns() %}
        {%- set pointer = '/' ~ name | replace('~', '~0') | replace('/', '~1') %}
    json_extract_string({{ rows }}.own_columns, {{ text_literal(pointer) }}) as {{ quoted(name) }},
    {%- endfor %}
{%- endmacro %}
