{# The figures of one audit case, typed as `audit_results` holds them. #}
{% macro audit_figures(expected, actual, tolerance=0) -%}
    cast({{ expected }} as decimal(24, 8)) as expected,
    cast({{ actual }} as decimal(24, 8)) as actual,
    cast({{ tolerance }} as decimal(24, 8)) as tolerance
{%- endmacro %}


{% macro audit_case_passes() -%}
    coalesce(abs(actual - expected) <= tolerance, false)
{%- endmacro %}


{# The book's rows of a table, with the seed's for the audit, which no user's table may move. #}
{% macro beside_the_audits(books_rows, seed) -%}
    select 'book' as basis_name, * from {{ books_rows }}
    union all by name
    select 'ag33' as basis_name, * from {{ seed }}
{%- endmacro %}
