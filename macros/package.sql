{# What lets the project stand inside another, and be built a part at a time. #}

{# Whether any of these groups is switched on. #}
{% macro builds() -%}
    {%- set groups, known = var('mart_groups'), var('known_mart_groups') -%}
    {%- if groups is string or groups is not iterable -%}
        {{ exceptions.raise_compiler_error('mart_groups must be a list, such as [aum].') }}
    {%- endif -%}
    {%- for group in groups -%}
        {%- set needed = groups_needed().get(group, group) -%}
        {%- if group not in known -%}
            {{ exceptions.raise_compiler_error(
                'mart_groups has "' ~ group ~ '". Choose from ' ~ known | join(', ') ~ '.'
            ) }}
        {%- elif needed not in groups -%}
            {{ exceptions.raise_compiler_error(
                'mart_groups has "' ~ group ~ '", which needs "' ~ needed ~ '" too.'
            ) }}
        {%- endif -%}
    {%- endfor -%}
    {{- return('valuation' in varargs or varargs | select('in', groups) | list != []) -}}
{%- endmacro %}


{# Opens a model of these groups: it is built while any of them is switched on, and has their tags. #}
{% macro in_group() -%}
    {{ config(enabled=builds(*varargs), tags=varargs | list) }}
{%- endmacro %}


{% macro node_of(name) -%}
    {{- return(graph.nodes['model.income_value.' ~ name]) -}}
{%- endmacro %}


{# A model's relation, with no edge to it. dbt runs a test wherever any one of its parents is
   selected, so a test links to its own model alone, and reads that model's ancestors this way. #}
{% macro unlinked(name) -%}
    {{- node_of(name).relation_name if execute else name -}}
{%- endmacro %}


{# A relation with the columns of a mart's contract, and no rows. #}
{% macro no_rows_of(name) -%}
    (
        select
            {%- for column in (node_of(name).columns.values() if execute else []) %}
            cast(null as {{ column.data_type }}) as {{ column.name }},
            {%- endfor %}
        where false
    )
{%- endmacro %}


{# A mart as earlier builds left it, for a model upstream of it: no rows, before the first. #}
{% macro existing_rows(name) -%}
    (
        select * from {{ no_rows_of(name) }}
        {%- if execute and is_already_built(name) %}
        union all by name
        select * from {{ unlinked(name) }}
        {%- endif %}
    )
{%- endmacro %}


{% macro is_already_built(name) -%}
    {%- set node = node_of(name) -%}
    {{- return(adapter.get_relation(node.database, node.schema, node.alias) is not none) -}}
{%- endmacro %}
