{% test unique_key(model, columns) %}
    {{ income_value.repeated_keys(model, columns) }}
{% endtest %}


{% test holds(model, condition) %}
    select * from {{ model }}
    where ({{ condition }}) is not true
{% endtest %}


{# On a model of audit cases. Great Expectations makes this check for the command. #}
{% test matches_published_figures(model) %}
    {{ config(tags=['gate']) }}
    select * from {{ model }}
    where not {{ audit_case_passes() }}
{% endtest %}


{# A mart's total on each date that this build restates is the total INCOME VALUE, to the cent.
   `date_column` picks the dates; `to` the values or the positions, and `among` those that the mart
   is meant to hold. #}
{% test ties_to_income_values(
    model, mart_group, amount='income_value', date_column='valuation_date',
    on_dates='true', among='true', to='int_history__values'
) %}
    with restated as (
        select distinct valuation_date, {{ date_column }} as values_date
        from ({{ income_value.restated_dates(mart_group) }})
        where {{ on_dates }}
    ),

    in_mart as (
        select valuation_date, sum({{ amount }}) as total from {{ model }} group by all
    ),

    valued as (
        select valuation_date as values_date, sum(income_value) as total
        from {{ ref(to) }}
        where {{ among }}
        group by all
    )

    select restated.*, in_mart.total as in_mart, valued.total as valued
    from restated
    left join in_mart using (valuation_date)
    left join valued using (values_date)
    where coalesce(in_mart.total, 0) != coalesce(valued.total, 0)
{% endtest %}
