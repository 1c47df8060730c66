{# In another project our working schemas carry the package's name, so that no model of that
   project can meet one of ours. Here they are plain `marts`, `staging` and so on. dbt looks for
   this override in the root project only. #}
{% macro duckdb__generate_schema_name(custom_schema_name, node) -%}
    {%- set name = custom_schema_name or target.schema -%}
    {{ 'marts' if name == 'income_value' else name.removeprefix('income_value_') }}
{%- endmacro %}
