{# `runs`, `audit_results` and `rejected_contracts` gather the records of every subject. #}

{# The models that give them, each with the group that switches it on. #}
{% macro recorders(mart) -%}
    {%- set by_mart = {
        'runs': {
            'int_run__valuation': 'valuation',
            'int_run__calibration': 'calibration',
            'int_run__illustrations': 'illustrations',
            'int_run__rmd': 'rmd',
            'int_run__reserves': 'reserves',
            'int_run__revaluation': 'revaluation',
        },
        'audit_results': {
            'int_audit__income_values': 'valuation',
            'int_audit__methodology': 'comparison',
            'int_audit__rmd': 'rmd',
            'int_audit__ag33': 'reserves',
            'int_audit__rates_1979': 'rates',
            'int_audit__adequacy': 'rates',
        },
        'rejected_contracts': {
            'int_rejections__valuation': 'valuation',
            'int_rejections__rmd': 'rmd',
            'int_rejections__reserves': 'reserves',
        },
        'int_restated_books': {
            'int_loads': 'valuation',
            'int_rmd__loads': 'rmd',
            'int_reserves__loads': 'reserves',
        },
    } -%}
    {%- set names = [] -%}
    {%- for name, group in by_mart[mart].items() if builds(group) -%}
        {%- set _ = names.append(name) -%}
    {%- endfor -%}
    {{- return(names) -}}
{%- endmacro %}


{# Adds the rows of those that this build has, so that one subject can be built without the others. #}
{% macro union_each_subject(mart) -%}
    {%- for name in recorders(mart) %}
        {%- set relation = ref('income_value', name) %}
        {%- if is_in_this_build(name) %}
    union all by name
    select * from {{ relation }}
        {%- endif %}
    {%- endfor %}
{%- endmacro %}


{# Selected; or, once the build has ended, built. #}
{% macro is_in_this_build(name) -%}
    {%- set built = selected_resources if results is not defined
        else results | selectattr('status', 'eq', 'success') | map(attribute='node.unique_id') -%}
    {{- return('model.income_value.' ~ name in built) -}}
{%- endmacro %}


{# Ends a plain build. Since each of these marts is downstream of every subject, a selection such
   as `+fct_income_values` leaves it out, and one subject's failure skips it. It gets the rows of
   what was built all the same, from its own SQL. #}
{% macro complete_records() -%}
    {%- set marts = ['runs', 'audit_results', 'rejected_contracts'] -%}
    {%- if not execute -%}
        {%- for mart in marts + ['int_restated_books'] -%}
            {%- for name in recorders(mart) + ['stg_settings', 'int_restated_books'] -%}
                {%- set _ = ref('income_value', name) -%}
            {%- endfor -%}
        {%- endfor -%}
    {%- elif not var('inputs_are_landed')
        and (is_in_this_build('stg_settings') or is_already_built('stg_settings')) -%}
        {%- for mart in marts if not is_in_this_build(mart) -%}
            {%- set built = [] -%}
            {%- for name in recorders(mart) if is_in_this_build(name) -%}
                {%- set _ = built.append(name) -%}
            {%- endfor -%}
            {{ appended(node_of(mart)) if built }}
        {%- endfor -%}
    {%- endif -%}
{%- endmacro %}


{% macro appended(node) -%}
    {%- set rows, listed_in = render(node.raw_code), node.config.meta.get('listed_in') -%}
    create schema if not exists {{ adapter.quote(node.database) }}.{{ adapter.quote(node.schema) }};
    create table if not exists {{ node.relation_name }} as from {{ existing_rows(node.name) }};
    {%- for column in node.columns.values() %}
    alter table {{ node.relation_name }}
    add column if not exists {{ column.name }} {{ column.data_type }};
    {%- endfor %}
    {{ delete_keys(
        node.relation_name,
        key_of(node.config.meta, node.columns),
        '(' ~ (render(node_of(listed_in).raw_code) if listed_in else rows) ~ ')',
    ) }};
    insert into {{ node.relation_name }} by name ({{ rows }});
{%- endmacro %}
