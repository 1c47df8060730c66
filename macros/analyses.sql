{# An analysis is plain SQL on `marts`, with this call around it in comments, so that it can be
   pasted into DuckDB. For dbt, each mart becomes a ref. #}
{% macro analysis(group) -%}
    {{- config(enabled=income_value.builds(group)) -}}
    {%- for part in modules.re.split('\\bmarts\\.(\\w+)', caller()) -%}
        {{- part if loop.index is odd else ref('income_value', part) -}}
    {%- endfor -%}
{%- endmacro %}
