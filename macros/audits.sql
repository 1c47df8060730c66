{# The figures of one audit case, typed as `audit_results` holds them. #}
{% macro audit_figures(expected, actual, tolerance=0) -%}
    cast({{ expected }} as decimal(24, 8)) as expected,
    cast({{ actual }} as decimal(24, 8)) as actual,
    cast({{ tolerance }} as decimal(24, 8)) as tolerance
{%- endmacro %}


{% macro audit_case_passes() -%}
    coalesce(abs(actual - expected) <= tolerance, false)
{%- endmacro %}
