{{ in_group('fees') }}
{{ config(materialized='table') }}

{% set dates = ref('income_value', 'int_fees__dates') %}
{% set listed = ref('income_value', 'fct_statement_contracts') %}

with dates as (
    select * from {{ dates }}
),

events as not materialized (
    {{ under_latest_ids(ref('income_value', 'fct_contract_events')) }}
),

listed as not materialized (
    {{ billed_under_latest_ids(listed, 'valuation_date') }}
),

-- A contract can have a rejected row beside its value.
sent as (
    select distinct on (valuation_date, carrier, contract_id)
        *,
        valuation_date as listed_on,
    from listed
    where {{ is_on_dates(dates, 'valuation_date') }}
    order by standing = 'valued' desc, household_id asc, advisor_id asc
),

gaps as (
    select distinct
        events.carrier,
        events.contract_id,
        events.missing_from,
        dates.valuation_date,
    from events
    inner join dates on dates.valuation_date between events.missing_from and events.known_on - 1
    where events.event = 'returned' and events.detail is null
),

-- One that a file left out was held throughout, at the last value that it had.
left_out as (
    select distinct on (gaps.valuation_date, gaps.carrier, gaps.contract_id)
        listed.* replace (gaps.valuation_date as valuation_date),
        listed.valuation_date as listed_on,
    from gaps
    inner join listed
        on
            gaps.carrier = listed.carrier
            and gaps.contract_id = listed.contract_id
            and gaps.missing_from > listed.valuation_date
    where listed.standing = 'valued'
    order by listed.valuation_date desc
),

held as (
    select * from sent
    union all by name
    select * from left_out
),

arrivals as (
    select
        carrier,
        contract_id,
        min(known_on) as first_sent_on,
        min(event_date) filter (where is_dated) as issue_date,
    from events
    where event = 'issued'
    group by all
)

-- A value from after a death or a surrender is one that a prompt file would not have had.
select
    dates.*,
    held.* exclude (valuation_date) replace ( -- noqa: RF02
        coalesce(held.issue_date, arrivals.issue_date) as issue_date,
        held.is_billable is not false as is_billable
    ),
    {{ name_key('held.distributor') }} as distributor_key,
    arrivals.first_sent_on,
    fates.ended_on,
from held
inner join dates on held.valuation_date = dates.valuation_date
left join arrivals on held.carrier = arrivals.carrier and held.contract_id = arrivals.contract_id
left join {{ ref('income_value', 'int_contract_fates') }} as fates
    on held.carrier = fates.carrier and held.contract_id = fates.contract_id
where
    held.income_value is distinct from 0
    and fates.cancelled_on is null
    and coalesce(held.valuation_date <= fates.last_valued_on, true)
