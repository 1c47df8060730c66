{# A value as a SQL string, whatever characters it holds. #}
{% macro text_literal(value) -%}
    {%- if value is none -%}
        cast(null as varchar)
    {%- else -%}
        '{{ value | string | replace("'", "''") }}'
    {%- endif -%}
{%- endmacro %}


{# A setting as text: what the command was given, or else the default. #}
{% macro setting(name, default) -%}
    {%- if var('inputs_are_landed') -%}
        coalesce(
            (select value from {{ source('raw', 'settings') }} where name = '{{ name }}'),
            {{ text_literal(default) }}
        )
    {%- else -%}
        {{ text_literal(default) }}
    {%- endif -%}
{%- endmacro %}


{# One of the user's inputs with at least `columns`, all as text. Absent columns are null. #}
{% macro supplied(name, columns, default_seed=none) -%}
    select
        {%- for column in columns %}
        cast(null as varchar) as {{ column }}{{ "," if not loop.last }}
        {%- endfor %}
    where false
    {%- if var('inputs_are_landed') %}
    union all by name
    select * from {{ source('raw', name) }}
    {%- elif var(name ~ '_relation', none) %}
    union all by name
    select * from {{ var(name ~ '_relation') }}
    {%- elif default_seed %}
    union all by name
    select * from {{ ref(default_seed) }}
    {%- endif %}
{%- endmacro %}


{# Stops the build. The command shows the text after the marker as its whole message. #}
{% macro refuse(message) -%}
    error(concat('[income-value] ', {{ message }}))
{%- endmacro %}
