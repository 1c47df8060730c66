with replacements as (
    {{ with_history('load_replacements') }}
),

-- Markets can be shut on a month's last three days.
{% set ends_month = "last_day({0}) - {0} <= 3" %}
{% set ends_its_month_alone = ends_month ~ " and coalesce(last_day({1}) < {0}, true)" %}

loads as (
    select
        loads.*,
        coalesce(replacements.contracts_replaced, 0) as contracts_replaced,
        coalesce(replacements.contracts_dropped, 0) as contracts_dropped,
        coalesce(
            {{ ends_its_month_alone.format('loads.previous_date', 'loads.second_previous_date') }}
            and day(loads.valuation_date) <= 7,
            false
        ) as is_after_month_end,
        coalesce(
            {{ ends_its_month_alone.format(
                'loads.second_previous_date', 'loads.third_previous_date'
            ) }}
            and last_day(loads.previous_date) = last_day(loads.valuation_date),
            false
        ) as is_second_of_month,
    from {{ ref('income_value', 'int_checks__loads') }} as loads
    left join replacements
        on
            loads.valuation_date = replacements.valuation_date
            and loads.carrier = replacements.carrier
)

{{ load_check(
    'rejections',
    'rows_rejected',
    'least(' ~ a_few_of('rows_read')
    ~ ' + coalesce(rows_read * previous_rows_rejected / previous_rows_read, 0), rows_read - 1)',
    [
        counted('rows_rejected'), "' of '", counted('rows_read'), "' rows are rejected'",
        "', against ' || " ~ counted('previous_rows_rejected') ~ " || ' of ' || "
        ~ counted('previous_rows_read') ~ " || ' on ' || previous_date",
    ],
    "'has the layout changed, or were rows sent twice?'",
) }}
from loads
union all
{# A sound re-run reads as a first run does, so that the marts do not show the order of runs. #}
{{ load_check(
    'replacement',
    'contracts_dropped',
    'least(' ~ a_few_of('contracts_replaced') ~ ', contracts_replaced // 2)',
    [
        "if(observed <= allowed, 'It drops little or nothing of any load that it replaced', concat("
        ~ "'It drops ', " ~ counted('contracts_dropped') ~ ", ' of the ', "
        ~ counted('contracts_replaced') ~ ", ' contracts that it replaces'))",
    ],
    "'is it a further part of the book, for --add?'",
) }}
from loads
union all
{{ load_check(
    'valuation_date',
    'is_after_month_end or is_second_of_month',
    0,
    ["'It is dated '", 'valuation_date', "', and the load before it '", 'previous_date'],
    "if(is_after_month_end, 'is that the day on which a month-end file came?', "
    ~ "'two loads in a month, from a carrier that reports at month-ends?')",
) }}
from loads
where previous_date is not null
