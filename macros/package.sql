{# What lets the project stand inside another, and be built a part at a time. #}

{# Whether any of these groups is switched on. #}
{% macro builds() -%}
    {%- set groups, known = var('mart_groups'), var('known_mart_groups') -%}
    {%- if groups is string or groups is not iterable -%}
        {{ exceptions.raise_compiler_error('mart_groups must be a list, such as [aum].') }}
    {%- endif -%}
    {%- for group in groups -%}
        {%- set needed = {
            'reserves': 'rates', 'payout-reserves': 'rates', 'metrics': 'dimensions'
        }.get(group, group) -%}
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


{# Edges that only plain dbt needs: the command builds apart, and publishes all or nothing. #}
{% macro waits_for() -%}
    {%- for name in varargs if not var('inputs_are_landed') %}
-- depends_on: {{ ref('income_value', name) }}
    {%- endfor %}
{%- endmacro %}


{% macro node_of(name) -%}
    {{- return(graph.nodes['model.income_value.' ~ name]) -}}
{%- endmacro %}


{# A model's relation, with no edge to it. dbt runs a test wherever any one of its parents is
   selected, so a test links to its own model alone, and reads that model's ancestors this way. #}
{% macro unlinked(name) -%}
    {{- node_of(name).relation_name if execute else name -}}
{%- endmacro %}


{# A mart as earlier builds left it, for a model upstream of it: no rows, before the first. #}
{% macro as_it_stands(name) -%}
    {%- if execute -%}
        (
            select
                {%- for column in node_of(name).columns.values() %}
                cast(null as {{ column.data_type }}) as {{ column.name }},
                {%- endfor %}
            where false
            {%- if stands(name) %}
            union all by name
            select * from {{ unlinked(name) }}
            {%- endif %}
        )
    {%- endif -%}
{%- endmacro %}


{% macro stands(name) -%}
    {%- set node = node_of(name) -%}
    {{- return(adapter.get_relation(node.database, node.schema, node.alias) is not none) -}}
{%- endmacro %}
