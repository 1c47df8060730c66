{% test unique_key(model, columns) %}
    select {{ columns | join(', ') }}, count(*) as copies
    from {{ model }}
    group by all
    having count(*) > 1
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
