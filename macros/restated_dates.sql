{# The dates on which this build restates a group of marts, with their settings. `holdings` stands
   for all the groups that read positions. #}
{% macro restated_dates(group) -%}
    select * exclude (mart_group, is_built, run_ids, events_version)
    from {{ ref('income_value', 'int_restated_dates') }}
    where is_built and mart_group = '{{ group }}'
{%- endmacro %}


{% macro is_restated(group) -%}
    valuation_date in (select dates.valuation_date from ({{ restated_dates(group) }}) as dates)
{%- endmacro %}


{# The basis of each run that a group's restated dates stand on. #}
{% macro handles_for(group) -%}
    select
        run_id,
        valuation_basis(valuation_date, monthly_forward_rates, male_mortality, female_mortality)
            as basis_handle,
    from {{ ref('income_value', 'int_history__bases') }}
    where valuation_date in (
        select loaded_on from {{ ref('income_value', 'int_sources') }}
        where {{ is_restated(group) }}
    )
{%- endmacro %}
