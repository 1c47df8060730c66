{# Only the `income-value` command loads this folder. It builds each model once, in an empty
   database, so dbt's swapping, merging and granting would be a third of a small run for nothing.
   The command checks the marts' contracts itself, all in one query. #}

{% macro build_once(kind) -%}
    {{ run_hooks(pre_hooks, inside_transaction=false) }}
    {{ run_hooks(pre_hooks, inside_transaction=true) }}
    {% call statement('main') -%}
        {{ config.get('sql_header') or '' }}
        create {{ kind }} {{ this }} as (
            {{ compiled_code }}
        )
    {%- endcall %}
    {{ run_hooks(post_hooks, inside_transaction=true) }}
    {% do adapter.commit() %}
    {{ run_hooks(post_hooks, inside_transaction=false) }}
    {{ return({'relations': [this.incorporate(type=kind)]}) }}
{%- endmacro %}


{% materialization view, adapter='duckdb' %}
    {{ return(build_once('view')) }}
{% endmaterialization %}


{% materialization table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {{ return(
        build_once('table') if model.language == 'sql' else dbt.materialization_table_duckdb()
    ) }}
{% endmaterialization %}


{% materialization incremental, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {{ return(
        build_once('table') if model.language == 'sql' else dbt.materialization_incremental_duckdb()
    ) }}
{% endmaterialization %}
