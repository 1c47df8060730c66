{% set positions = ref('income_value', 'int_history__positions') %}

with dates as (
    select * from ({{ restated_dates('events') }}) as restated
    where opening_date is not null
),

events as (
    select
        events.*,
        dates.opening_date,
        events.event = 'issued' as has_come,
    from {{ ref('income_value', 'fct_contract_events') }} as events
    inner join dates on events.valuation_date = dates.valuation_date
    where events.event in ('issued', 'vanished') or events.detail = 'no_file'
),

-- In a takeover that nobody has told us of, the old carrier only seems to be late.
sides as (
    select
        events.valuation_date,
        events.carrier,
        events.contract_id,
        held.loaded_on,
        events.household_id,
        events.has_come,
    from {{ positions }} as held
    inner join events
        on
            held.valuation_date = if(events.has_come, events.valuation_date, events.opening_date)
            and held.carrier = events.carrier
            and held.contract_id = events.contract_id
    where held.standing != 'rejected'
    union all
    select
        valuation_date,
        carrier,
        contract_id,
        loaded_on,
        household_id,
        false as has_come,
    from {{ positions }}
    where valuation_date in (select dates.valuation_date from dates) and loaded_on < valuation_date
),

-- A payment that can move on its own is left out. Twins are paired in order.
fingerprinted as (
    select
        sides.*,
        hash(
            terms.payment_start_date, terms.payout_option, terms.period_end_date,
            terms.months_per_payment, terms.primary_birth_date, terms.primary_gender,
            terms.secondary_birth_date, terms.secondary_gender,
            case
                when coalesce(terms.increase_rate, terms.assumed_interest_rate) is null
                    then terms.payment_amount
            end
        ) as fingerprint,
        row_number() over (
            partition by sides.valuation_date, sides.has_come, fingerprint
            order by sides.household_id, terms.payment_amount, sides.contract_id, sides.carrier
        ) as twin,
    from sides
    inner join {{ ref('income_value', 'int_history__terms') }} as terms
        on
            sides.loaded_on = terms.valuation_date
            and sides.carrier = terms.carrier
            and sides.contract_id = terms.contract_id
),

pairs as (
    select
        gone.valuation_date,
        gone.carrier,
        gone.contract_id,
        nullif(come.carrier, gone.carrier) as new_carrier,
        nullif(come.contract_id, gone.contract_id) as new_contract_id,
    from fingerprinted as gone
    inner join fingerprinted as come using (valuation_date, fingerprint, twin) -- noqa: ST07
    where come.has_come and not gone.has_come
),

-- One row serves, if most of a silent carrier's book is at another under the same ids.
takeovers as (
    select
        pairs.valuation_date,
        pairs.carrier,
        pairs.new_carrier,
    from pairs
    anti join {{ ref('income_value', 'int_history__loads') }}
        using (valuation_date, carrier) -- noqa: ST07
    where pairs.new_contract_id is null
    group by all
    having 2 * count(*) > (
        select count(*) from sides
        where sides.valuation_date = pairs.valuation_date and sides.carrier = pairs.carrier
    )
),

suggested as (
    select * from takeovers
    union all by name
    select pairs.* from pairs
    anti join takeovers
        on
            pairs.valuation_date = takeovers.valuation_date
            and pairs.carrier = takeovers.carrier
            and pairs.new_carrier = takeovers.new_carrier
            and pairs.new_contract_id is null
)

select
    carrier,
    contract_id,
    'renumbered' as event,
    valuation_date as event_date,
    new_carrier,
    new_contract_id,
    'Same terms' as reason,
from suggested
