with replacements as (
    {{ with_history('load_replacements') }}
),

-- Markets can be shut on a month's last three days.
loads as (
    select
        *,
        last_day(previous_date) - previous_date <= 3
        and coalesce(last_day(second_previous_date) < previous_date, true)
            as previous_ended_its_month,
        last_day(second_previous_date) - second_previous_date <= 3
        and coalesce(last_day(third_previous_date) < second_previous_date, true)
            as second_previous_ended_its_month,
    from {{ ref('income_value', 'int_checks__loads') }}
),

measured as (
    select
        loads.*,
        coalesce(replacements.contracts_replaced, 0) as contracts_replaced,
        coalesce(replacements.contracts_dropped, 0) as contracts_dropped,
        coalesce(loads.previous_ended_its_month and day(loads.valuation_date) <= 7, false)
            as is_after_month_end,
        coalesce(
            loads.second_previous_ended_its_month
            and last_day(loads.previous_date) = last_day(loads.valuation_date),
            false
        ) as is_second_of_month,
    from loads
    left join replacements
        on
            loads.valuation_date = replacements.valuation_date
            and loads.carrier = replacements.carrier
)

select
    load_number,
    'rejections' as check_name,
    rows_rejected as observed,
    least(
        {{ a_few_and_a_share('rows_read', 'check_changed_pct') }}
        + coalesce(rows_read * previous_rows_rejected / previous_rows_read, 0),
        rows_read - 1
    ) as allowed,
    concat(
        {{ counted('rows_rejected') }}, ' of ', {{ counted('rows_read') }}, ' rows are rejected',
        ', against ' || {{ counted('previous_rows_rejected') }}
        || ' of ' || {{ counted('previous_rows_read') }} || ' on ' || previous_date
    ) as finding,
    'has the layout changed, or were rows sent twice?' as likely_cause,
from measured

union all

-- A sound re-run reads as a first run does, so that the marts do not show the order of runs.
select
    load_number,
    'replacement' as check_name,
    contracts_dropped as observed,
    least(
        {{ a_few_and_a_share('contracts_replaced', 'check_changed_pct') }}, contracts_replaced // 2
    ) as allowed,
    case
        when observed <= allowed then 'It drops little or nothing of any load that it replaced'
        else concat(
            'It drops ', {{ counted('contracts_dropped') }}, ' of the ',
            {{ counted('contracts_replaced') }}, ' contracts that it replaces'
        )
    end as finding,
    'is it a further part of the book, for --add?' as likely_cause,
from measured

union all

select
    load_number,
    'valuation_date' as check_name,
    if(is_after_month_end or is_second_of_month, 1, 0) as observed,
    0 as allowed,
    concat('It is dated ', valuation_date, ', and the load before it ', previous_date) as finding,
    case
        when is_after_month_end then 'is that the day on which a month-end file came?'
        else 'two loads in a month, from a carrier that reports at month-ends?'
    end as likely_cause,
from measured
where previous_date is not null
