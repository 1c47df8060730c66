{{ config(
    enabled=var('doubt_severity', none) is not none,
    severity=var('doubt_severity', none) or 'warn',
) }}

select * from {{ ref('income_value', 'load_checks') }}
where
    not passed
    and valuation_date in (
        select dates.valuation_date from {{ unlinked('int_restated_dates') }} as dates
        where dates.mart_group = 'holdings'
    )
    {% for load in var('accepted_loads') %}
        and concat(valuation_date, ' ', carrier) != {{ text_literal(load) }}
    {% endfor %}
