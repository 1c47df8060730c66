{# Keeps the rows of the carriers that this build works out again. They are asked for by name, which
   lets DuckDB skip the others as it scans. #}
{% macro is_touched(carrier='carrier') -%}
    {%- set untouched = ref('income_value', 'int_untouched_carriers') -%}
    {%- set loads = ref('income_value', 'int_history__loads') -%}
    {%- if has_rows(untouched, 'true') == 'true' -%}
        {{ carrier }} in (
            select x.carrier from {{ loads }} as x except select x.carrier from {{ untouched }} as x
        )
    {%- else -%}
        true
    {%- endif -%}
{%- endmacro %}


{# The other carriers' stored rows of a mart, on the dates that its group restates. #}
{% macro untouched_rows(mart, group) -%}
    {%- set untouched = ref('income_value', 'int_untouched_carriers') -%}
    select * from {{ stored_or_empty(mart) }}
    where
        {{ has_rows(untouched, 'true') }}
        and {{ is_on_dates('(' ~ restated_dates(group) ~ ')', 'valuation_date') }}
        and carrier in (select x.carrier from {{ untouched }} as x)
{%- endmacro %}
