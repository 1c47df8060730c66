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

rejected as (
    select
        valuation_date,
        carrier,
        list(contract_id) filter (where contract_id is not null) as rejected_ids,
    from {{ ref('income_value', 'int_history__rejections') }}
    group by all
),

dated_values as (
    select
        loads.load_number,
        count(*) as dated,
        quantile_disc(reported.reported_value_date, 0.5) as usual_date,
        coalesce(
            list(reported.contract_id) filter (
                where loads.valuation_date - reported.reported_value_date > loads.check_stale_days
            ),
            []
        ) as stale_ids,
    from ({{ with_history('fct_reported_values') }}) as reported
    inner join loads
        on reported.valuation_date = loads.valuation_date and reported.carrier = loads.carrier
    where reported.reported_value_date is not null
    group by all
),

measured as (
    select
        loads.*,
        rejected.rejected_ids,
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
    left join rejected
        on loads.valuation_date = rejected.valuation_date and loads.carrier = rejected.carrier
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
    rejected_ids as contract_ids,
from measured

union all by name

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

union all by name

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

union all by name

select
    load_number,
    'value_dates' as check_name,
    len(stale_ids) as observed,
    dated / 2 as allowed,
    concat(
        {{ counted('observed') }}, ' of ', {{ counted('dated') }},
        ' dated values are old, and the middle one is of ', usual_date
    ) as finding,
    'is it an earlier file, or are day and month swapped?' as likely_cause,
    stale_ids as contract_ids,
from dated_values
