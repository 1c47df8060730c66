{# Schemas are plain `marts`, `staging` and so on. dbt looks for this override in the root
   project only, so a project that installs this one as a package keeps its own naming. #}
{% macro duckdb__generate_schema_name(custom_schema_name, node) -%}
    {{ custom_schema_name or target.schema }}
{%- endmacro %}
