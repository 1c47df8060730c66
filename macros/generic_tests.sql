{# dbt gives a generic test its model by name alone, which would find a user's model of that name
   first. A test sees only the macros that it mentions, so each of ours mentions this one. #}
{% macro ref() -%}
    {%- set is_our_test = model and model.resource_type == 'test'
        and model.package_name == 'income_value' and varargs | length == 1 -%}
    {%- set names = ('income_value',) + varargs if is_our_test else varargs -%}
    {{- return(builtins.ref(*names, **kwargs)) -}}
{%- endmacro %}


{% test unique_key(model, columns) %}
    {{ income_value.ref() if false }}
    {{ income_value.repeated_keys(model, columns) }}
{% endtest %}


{% test holds(model, condition) %}
    {{ income_value.ref() if false }}
    select * from {{ model }}
    where ({{ condition }}) is not true
{% endtest %}


{# On a model of audit cases. Great Expectations makes this check for the command. #}
{% test matches_published_figures(model) %}
    {{ income_value.ref() if false }}
    {{ config(tags=['gate']) }}
    select * from {{ model }}
    where not {{ income_value.audit_case_passes() }}
{% endtest %}


{# A mart's total on each date that this build restates is the total INCOME VALUE, to the cent.
   `date_column` picks the dates; `to` the values or the positions, and `among` those that the mart
   is meant to hold. #}
{% test ties_to_income_values(
    model, mart_group, amount='income_value', date_column='valuation_date',
    on_dates='true', among='true', to='int_history__values'
) %}
    {{ income_value.ref() if false }}
    with restated as (
        select distinct valuation_date, {{ date_column }} as values_date
        from {{ income_value.unlinked('int_restated_dates') }}
        where is_built and mart_group = '{{ mart_group }}' and {{ on_dates }}
    ),

    in_mart as (
        select valuation_date, sum({{ amount }}) as total from {{ model }} group by all
    ),

    valued as (
        select valuation_date as values_date, sum(income_value) as total
        from {{ income_value.unlinked(to) }}
        where {{ among }}
        group by all
    )

    select restated.*, in_mart.total as in_mart, valued.total as valued
    from restated
    left join in_mart using (valuation_date)
    left join valued using (values_date)
    where coalesce(in_mart.total, 0) != coalesce(valued.total, 0)
{% endtest %}
