{# Before a mart takes a build's rows, clear those they restate. `meta.replaced_by` lists the
   key columns. The keys are those of the new rows, or of the model that `meta.listed_in` names,
   so that a key can be restated with no rows at all. A `meta.mart_group` stands for both: the
   keys are then that group's restated dates. #}
{% macro delete_restated_rows() -%}
    {%- set meta = model.config.meta -%}
    {%- set listed_in = 'int_restated_dates' if meta.mart_group else meta.listed_in -%}
    {%- if is_incremental() -%}
        {{ income_value.delete_keys(
            this,
            ['valuation_date'] if meta.mart_group else income_value.key_of(meta, model.columns),
            ref('income_value', listed_in) if listed_in else '(' ~ model.compiled_code ~ ')',
            meta.mart_group,
        ) }}
    {%- endif -%}
{%- endmacro %}


{# A mart to which runs only add can still be built twice from the same run. #}
{% macro key_of(meta, columns) -%}
    {{- return(meta.replaced_by or ['run_id', 'subject'] | select('in', columns) | list) -}}
{%- endmacro %}


{% macro delete_keys(mart, key, keys, mart_group=none) -%}
    delete from {{ mart }}
    where ({{ key | join(', ') }}) in (
        select ({{ key | join(', ') }}) from {{ keys }}
        {%- if mart_group %}
        where mart_group = '{{ mart_group }}'
        {%- endif %}
    )
{%- endmacro %}


{# After plain dbt builds a mart: it notes the runs and events that it has taken in, and rows of an
   earlier release gain their key. #}
{% macro note_mart_built() -%}
    {%- if execute and not var('inputs_are_landed') and model.config.materialized != 'view' -%}
        {%- if model.config.meta.mart_group %}
            {%- set taken_in = income_value.unlinked('int_runs_taken_in') %}
            {%- set restated = income_value.unlinked('int_restated_dates') ~ " where mart_group = '"
                ~ model.config.meta.mart_group ~ "'" %}
        delete from {{ taken_in }}
        where mart = '{{ model.name }}' and starts_with(run_id, 'events ')
            and split_part(run_id, ' ', 2) in (
                select cast(valuation_date as varchar) from {{ restated }}
            );
        insert into {{ taken_in }}
        select '{{ model.name }}', unnest(run_ids) from {{ restated }}
        union
        select '{{ model.name }}', events_version from {{ restated }} and events_version is not null
        except
        select * from {{ taken_in }};
        {%- endif %}
        {%- if 'advisor_key' in model.columns %}
        update {{ this }} set advisor_key = {{ income_value.advisor_key() }}
        where advisor_key is null;
        {%- endif %}
    {%- endif -%}
{%- endmacro %}


{# The marts of each group that is switched on, by name. #}
{% macro marts_by_group() -%}
    {%- set marts = {} -%}
    {%- for node in (graph.nodes.values() if execute else [])
        if node.package_name == 'income_value' and node.config.meta.mart_group -%}
        {%- set _ = marts.setdefault(node.config.meta.mart_group, []).append(node.name) -%}
    {%- endfor -%}
    {{- return(marts) -}}
{%- endmacro %}


{# A model's rows as a mart takes them: with the run that gave them. #}
{% macro with_run_id(rows) -%}
    select
        given.*,
        settings.run_id,
    from {{ rows }} as given
    cross join {{ ref('income_value', 'stg_settings') }} as settings
{%- endmacro %}


{# As `with_run_id`, for rows of those books. #}
{% macro with_run_id_of_date(rows) -%}
    select
        given.*,
        books.run_id,
    from {{ rows }} as given
    inner join {{ book_runs() }} as books on given.valuation_date = books.valuation_date
{%- endmacro %}


{# For a mart that only picks columns from a large table. The command copies it into the
   warehouse, so a table of it in the build would be one copy too many. #}
{% macro large_mart() -%}
    {{- return('view' if var('inputs_are_landed') else 'incremental') -}}
{%- endmacro %}


{# Edges that only plain dbt needs: the command builds apart, and publishes all or nothing. #}
{% macro waits_for() -%}
    {%- for name in varargs if not var('inputs_are_landed') %}
-- depends_on: {{ ref('income_value', name) }}
    {%- endfor %}
{%- endmacro %}
