{# Before a mart takes a build's rows, clear those they restate. `meta.replaced_by` lists the
   key columns. The keys are those of the new rows, or of the model that `meta.listed_in` names,
   so that a key can be restated with no rows at all; there, only those of `meta.mart_group`. #}
{% macro delete_restated_rows() -%}
    {%- set key = config.meta_get('replaced_by') -%}
    {%- set listed_in = config.meta_get('listed_in') -%}
    {%- if key and is_incremental() -%}
        delete from {{ this }}
        where ({{ key | join(', ') }}) in (
            select ({{ key | join(', ') }})
            from {{ ref(listed_in) if listed_in else '(' ~ model.compiled_code ~ ')' }}
            {%- if config.meta_get('mart_group') %}
            where mart_group = '{{ config.meta_get('mart_group') }}'
            {%- endif %}
        )
    {%- endif -%}
{%- endmacro %}


{# The rows of those `models` that this build selects, so that one subject can be built
   without the others. #}
{% macro union_of_selected(models, columns) -%}
    select
        {%- for name, type in columns.items() %}
        cast(null as {{ type }}) as {{ name }}{{ "," if not loop.last }}
        {%- endfor %}
    where false
    {%- for name in models %}
        {%- set relation = ref(name) %}
        {%- if 'model.income_value.' ~ name in selected_resources %}
    union all by name
    select * from {{ relation }}
        {%- endif %}
    {%- endfor %}
{%- endmacro %}


{# A model's rows as a mart takes them: with the run that gave them. #}
{% macro stamped(rows) -%}
    select
        unstamped.*,
        settings.run_id,
    from {{ rows }} as unstamped
    cross join {{ ref('stg_settings') }} as settings
{%- endmacro %}


{# For a mart that only picks columns from a large table. The command copies it into the
   warehouse, so a table of it in the build would be one copy too many. #}
{% macro large_mart() -%}
    {{- return('view' if var('inputs_are_landed') else 'incremental') -}}
{%- endmacro %}
