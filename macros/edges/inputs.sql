{% macro own_columns() -%}
    {%- set names = var('own_columns', none) or [] -%}
    {{- return([names] if names is string else names) -}}
{%- endmacro %}


{# The `columns` of one of the user's inputs, all as text. Absent columns are null.
   `default_seed` is a sample, which stays out of projects that install this one. #}
{% macro supplied(name, columns, default_seed=none) -%}
    {%- set own = 'own_columns' in columns and not var('inputs_are_landed') and own_columns() -%}
    select
        {%- for column in columns %}
        {{ as_json(own) ~ ' as' if own and column == 'own_columns' }} {{ quoted(column) }},
        {%- endfor %}
    from (
        select
            {%- for column in (columns + (own or [])) | unique %}
            cast(null as varchar) as {{ quoted(column) }}{{ "," if not loop.last }}
            {%- endfor %}
        where false
        {%- if var('inputs_are_landed') %}
        union all by name
        select * from {{ source('raw', name) }}
        {%- elif var(name ~ '_relation', none) %}
        union all by name
        select * from {{ var(name ~ '_relation') }}
        {%- elif default_seed and project_name == 'income_value' %}
        union all by name
        select * from {{ ref('income_value', default_seed) }}
        {%- endif %}
    ) as all_columns
{%- endmacro %}


{# An object of the cells that are not blank, as the command's reader makes it. #}
{% macro as_json(columns) -%}
    nullif(
        cast(
            json_merge_patch('{}', json_object(
                {%- for column in columns %}
                {{ text_literal(column) }}, nullif(trim({{ quoted(column) }}), '')
                {{- "," if not loop.last }}
                {%- endfor %}
            )) as varchar
        ),
        '{}'
    )
{%- endmacro %}


{# A seed, unless the user supplies a table to stand in its place. `columns` gives their types. #}
{% macro supplied_or_seed(name, columns) -%}
    with given as ({{ supplied(name, columns | list) }})
    select
        {%- for column, type in columns.items() %}
        cast({{ column }} as {{ type }}) as {{ column }}{{ "," if not loop.last }}
        {%- endfor %}
    from given
    union all
    select {{ columns | join(', ') }} from {{ ref('income_value', name) }}
    where not exists (select 1 from given)
{%- endmacro %}


{# A seed, and the rows that the user adds to it. `columns` gives their types. #}
{% macro seed_and_supplied(name, columns) -%}
    select {{ columns | join(', ') }} from {{ ref('income_value', name) }}
    union all
    select
        {%- for column, type in columns.items() %}
        cast({{ column }} as {{ type }}) as {{ column }},
        {%- endfor %}
    from ({{ supplied(name, columns | list) }}) as given
{%- endmacro %}


{# The command's reader has trimmed its cells already. #}
{% macro cell(column) -%}
    {{ column if var('inputs_are_landed') else "nullif(trim(" ~ column ~ "), '')" }}
{%- endmacro %}


{# The date, basis and run of each book that this build values. Plain dbt can have several. #}
{% macro book_runs() -%}
    {%- if var('inputs_are_landed') -%}
        (
            select valuation_date, 'book' as basis_name, run_id
            from {{ ref('income_value', 'stg_settings') }}
        )
    {%- else -%}
        (select * from {{ ref('income_value', 'stg_book_dates') }} where is_new)
    {%- endif -%}
{%- endmacro %}


{# The latest date of the books, in a query that has `settings`. #}
{% macro book_date() -%}
    coalesce(
        {%- if not var('inputs_are_landed') %}
        (select max(valuation_date) from {{ unlinked('stg_book_dates') }}),
        {%- endif %}
        settings.valuation_date
    )
{%- endmacro %}


{# Follows the contracts that are valued here with those that the `spark` command has valued. #}
{% macro union_valued_elsewhere() -%}
    {%- if var('inputs_are_landed') %}
    union all by name
    select * from {{ source('raw', 'valued_elsewhere') }}
    {%- endif %}
{%- endmacro %}
