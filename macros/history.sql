{# A mart of loads as it will stand once this build is published. The command builds apart from
   the warehouse, and copies the dates that it needs into the `stored` schema. #}
{% macro with_history(mart, new_rows=none) -%}
    select * from {{ ref(new_rows if new_rows and var('inputs_are_landed') else mart) }}
    {%- if var('inputs_are_landed') %}
    union all by name
    select * from {{ source('stored', mart) }} as stored
    anti join {{ ref('int_loads') }} as loads
        on stored.valuation_date = loads.valuation_date and stored.carrier = loads.carrier
    {%- endif %}
{%- endmacro %}


{# Likewise for a mart to which runs only add. #}
{% macro with_earlier_runs(mart) -%}
    select * from {{ ref(mart) }}
    {%- if var('inputs_are_landed') %}
    union all by name
    select * from {{ source('stored', mart) }}
    {%- endif %}
{%- endmacro %}


{# A condition that keeps the date which this build values, and none of its neighbours. #}
{% macro is_on_this_date() -%}
    valuation_date in (select loads.valuation_date from {{ ref('int_loads') }} as loads)
{%- endmacro %}


{# The basis of each run that this build's date stands on. #}
{% macro handles_of_this_date() -%}
    select
        run_id,
        valuation_basis(valuation_date, monthly_forward_rates, male_mortality, female_mortality)
            as basis_handle,
    from {{ ref('int_history__bases') }}
    where {{ is_on_this_date() }}
{%- endmacro %}


{# `true` or `false`, settled before the query is planned. #}
{% macro has_rows(relation, condition) -%}
    {%- set query = 'select count(*) from ' ~ relation ~ ' where ' ~ condition -%}
    {%- set is_building = execute and flags.WHICH in ('build', 'run') -%}
    {{- 'false' if is_building and run_query(query).rows[0][0] == 0 else 'true' -}}
{%- endmacro %}
