{# False in the command's builds for `undo`, `withdraw` and their like, which only restate marts. #}
{% macro has_book() -%}
    {{- return(not var('restates_only', false)) -}}
{%- endmacro %}


{# A mart of loads as it will stand once this build is published. The command builds apart from
   the warehouse, and copies the loads that it needs into the `stored` schema. #}
{% macro with_history(mart, new_rows=none) -%}
    {%- if not var('inputs_are_landed') -%}
    select * from {{ ref(mart) }}
    {%- else -%}
    select * from {{ source('stored', mart) }} as stored
        {%- if has_book() %}
    anti join {{ ref('int_loads') }} as loads
        on stored.valuation_date = loads.valuation_date and stored.carrier = loads.carrier
    union all by name
    select * from {{ ref(new_rows or mart) }}
        {%- endif %}
    {%- endif %}
{%- endmacro %}


{# Likewise for a mart to which runs only add. #}
{% macro with_earlier_runs(mart) -%}
    {%- set parts = [ref(mart)] if has_book() else [] -%}
    {%- for part in parts + ([source('stored', mart)] if var('inputs_are_landed') else []) %}
    select * from {{ part }} {{ 'union all by name' if not loop.last }}
    {%- endfor %}
{%- endmacro %}


{# Follows a model's own rows. Under `run --add`, the stored load's other contracts stay in it. #}
{% macro and_those_added_to(mart, columns='*') -%}
    {%- if var('inputs_are_landed') %}
    union all by name
    select {{ columns }} from {{ source('stored', mart) }} as stored
    semi join {{ ref('int_load_parts') }} as parts
        on stored.valuation_date = parts.valuation_date and stored.carrier = parts.load_carrier
    anti join {{ ref('int_contracts__results') }} as added
        on stored.carrier = added.carrier and stored.contract_id = added.contract_id
    where {{ has_rows(ref('stg_settings'), 'adds_to_loads') }}
    {%- endif %}
{%- endmacro %}


{# The dates on which this build restates any of these groups of marts, with their settings. #}
{% macro restated_dates(group, other_group=none) -%}
    select distinct * exclude (mart_group, is_built) from {{ ref('int_restated_dates') }}
    where is_built and mart_group in ('{{ group }}', '{{ other_group or group }}')
{%- endmacro %}


{% macro is_restated(group) -%}
    valuation_date in (select dates.valuation_date from ({{ restated_dates(group) }}) as dates)
{%- endmacro %}


{# A reference table on each date whose statements are restated. Each date has its own, or else
   the seed's, if there is one. `columns` gives their types. #}
{% macro remembered(name, columns, seed=none) -%}
    with dates as ({{ restated_dates('statements') }}),

    given as (
        select settings.valuation_date, this_date.*
        from ({{ supplied(name, columns | list) }}) as this_date
        cross join {{ ref('stg_settings') }} as settings
        {%- if var('inputs_are_landed') %}
        union all by name
        select * from {{ source('stored', name) }}
        {%- endif %}
    )

    select
        valuation_date,
        {%- for column, type in columns.items() %}
        cast({{ column }} as {{ type }}) as {{ column }},
        {%- endfor %}
    from given
    {%- if seed %}
    union all by name
    select dates.valuation_date, seeded.*
    from dates
    cross join {{ ref(seed) }} as seeded
    where dates.valuation_date not in (select given.valuation_date from given)
    {%- endif %}
{%- endmacro %}


{# The basis of each run that a group's restated dates stand on. #}
{% macro handles_for(group) -%}
    select
        run_id,
        valuation_basis(valuation_date, monthly_forward_rates, male_mortality, female_mortality)
            as basis_handle,
    from {{ ref('int_history__bases') }}
    where {{ is_restated(group) }}
{%- endmacro %}


{# `true` or `false`, settled before the query is planned. #}
{% macro has_rows(relation, condition) -%}
    {%- set query = 'select count(*) from ' ~ relation ~ ' where ' ~ condition -%}
    {{- 'false' if is_building() and run_query(query).rows[0][0] == 0 else 'true' -}}
{%- endmacro %}


{# Keeps the rows whose `valuation_date` is in a relation's `column`. The command gives them as values,
   which lets DuckDB skip other months, and the whole book where there are none. #}
{% macro is_on_dates(relation, column) -%}
    {%- set query = 'select distinct ' ~ column ~ ' from ' ~ relation ~ ' where ' ~ column
        ~ ' is not null' -%}
    {%- if not (is_building() and var('inputs_are_landed')) -%}
        valuation_date in ({{ query }})
    {%- else -%}
        {%- set dates = run_query(query).rows | map('first') | join("', date '") -%}
        {{- "valuation_date in (date '" ~ dates ~ "')" if dates else 'false' -}}
    {%- endif -%}
{%- endmacro %}


{% macro is_building() -%}
    {{- return(execute and flags.WHICH in ('build', 'run')) -}}
{%- endmacro %}
