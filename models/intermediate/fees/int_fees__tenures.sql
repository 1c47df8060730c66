{{ in_group('fees') }}
{{ config(materialized='table') }}

{% set contract = 'measured, carrier, contract_id' %}
{% set household = 'measured, distributor_key, household_id' %}

with holdings as (
    select * from {{ ref('income_value', 'int_fees__holdings') }}
),

valued as (
    select * from holdings
    where standing = 'valued'
),

reassignments as (
    select
        * replace ({{ statement_household() }} as household_id),
        {{ name_key(or_unassigned('distributor')) }} as distributor_key,
    from ({{ under_latest_ids(ref('income_value', 'fct_contract_events')) }}) as events
    where event in ('transferred', 'billing_changed') and is_dated
),

seen as (
    select
        {{ contract }},
        starts_on,
        ends_on,
        first_date,
        ended_on,
        first_sent_on,
        min(valuation_date) as first_on,
        max(month_end) as last_month_end,
        arg_max(issue_date, valuation_date) as issue_date,
    from holdings
    group by all
),

-- Where a day is not known, the client has the benefit of the doubt. A contract that turns up more
-- than four months after its issue was held elsewhere until then.
lives as (
    select
        {{ contract }},
        first_on,
        least(first_on, first_sent_on) as came_on,
        greatest(
            starts_on,
            case
                when issue_date >= least(starts_on, came_on - 122) then least(issue_date, first_on)
                when first_on > first_date then came_on
            end
        ) as first_day,
        least(ends_on, coalesce(ended_on, last_month_end)) as last_day,
        last_month_end = ends_on and coalesce(ended_on > ends_on, true) as goes_on,
    from seen
),

-- A month-end says whose a contract has been since the one before. A dated event says so exactly.
claims as (
    select
        {{ contract }},
        valuation_date as known_on,
        false as is_event,
        lag(month_end + 1, 1, date '0001-01-01')
            over (partition by {{ contract }} order by valuation_date) as from_day,
        struct_pack(distributor_key, household_id, advisor_id, is_billable) as owner,
    from valued
    union all by name
    select
        lives.measured,
        lives.carrier,
        lives.contract_id,
        events.known_on,
        true as is_event,
        events.event_date as from_day,
        struct_pack(
            events.distributor_key,
            events.household_id,
            advisor_id := {{ or_unassigned('events.advisor_id') }},
            is_billable := events.is_billable is not false
        ) as owner,
    from lives
    inner join reassignments as events
        on
            lives.carrier = events.carrier
            and lives.contract_id = events.contract_id
            and lives.first_on < events.known_on
),

dated_claims as (
    select
        * replace (
            greatest(from_day, if(is_event, null, max(if(is_event, from_day, null)) over so_far))
                as from_day
        ),
    from claims
    window so_far as (partition by {{ contract }} order by known_on asc, is_event desc)
),

-- What is learnt later overrules what was thought before.
standing_claims as (
    select * from dated_claims
    qualify coalesce(
        from_day < min(from_day) over (
            partition by {{ contract }}
            order by known_on asc, is_event desc rows between 1 following and unbounded following
        ),
        true
    )
),

handovers as (
    select * from standing_claims
    qualify owner is distinct from lag(owner) over (partition by {{ contract }} order by from_day)
),

owners as (
    select
        {{ contract }},
        unnest(owner), -- noqa: AL03
        from_day,
        lead(from_day - 1, 1, date '9999-12-31')
            over (partition by {{ contract }} order by from_day) as through_day,
    from handovers
),

-- The values are the household's, so that a change of advisor only divides the fee. A household
-- that had the contract on no month-end takes its other values.
candidates as (
    select distinct
        owners.distributor_key,
        owners.household_id,
        valued.* exclude (distributor_key, household_id), -- noqa: RF02
        valued.valuation_date between owners.from_day and owners.through_day as is_own,
    from owners
    inner join valued using ({{ contract }}) -- noqa: ST07
    qualify is_own = max(is_own) over (
        partition by
            valued.measured, valued.carrier, valued.contract_id, owners.distributor_key,
            owners.household_id
    )
),

billed_values as (
    select
        {{ household }},
        carrier,
        contract_id,
        arg_max(income_value, valuation_date) as last_value,
        {{ from_cents(rounded_quotient(in_units('sum(income_value)', 2), 'count(*)')) }}
            as mean_value,
        bool_or(loaded_on < valuation_date) as is_ever_carried,
        arg_max(
            struct_pack(
                sent_carrier, sent_contract_id, listed_on, loaded_on, valued_on,
                last_value := income_value, is_carried := loaded_on < valuation_date
            ),
            valuation_date
        ) as latest,
    from candidates
    group by all
),

annuities as (
    select
        billed_values.*,
        owners.advisor_id,
        greatest(lives.first_day, owners.from_day) as first_day,
        least(lives.last_day, owners.through_day) as last_day,
        lives.goes_on and owners.through_day >= lives.last_day as goes_on,
    from owners
    inner join lives using ({{ contract }}) -- noqa: ST07
    inner join billed_values using ({{ household }}, carrier, contract_id) -- noqa: ST07
    where
        owners.is_billable
        and greatest(lives.first_day, owners.from_day) <= least(lives.last_day, owners.through_day)
),

-- The closing date's table may no longer list a household that has left.
other_assets as (
    select distinct on ({{ household }})
        dates.measured,
        {{ name_key('stated.distributor') }} as distributor_key,
        stated.household_id,
        stated.other_assets,
    from (
        select * from {{ ref('income_value', 'fct_other_assets') }}
        union all by name
        select * from {{ ref('income_value', 'fct_statement_lines') }}
    ) as stated
    inner join {{ ref('income_value', 'int_fees__dates') }} as dates
        on stated.valuation_date = dates.valuation_date
    order by stated.valuation_date desc
),

-- They are held for as long as any annuity is, by the advisors of the largest.
largest as (
    select
        *,
        min(first_day) over whole as came_on,
        max(last_day) over whole as left_on,
        bool_or(goes_on) over whole as stays,
    from annuities
    window whole as (partition by {{ household }})
    qualify 1 = dense_rank() over (whole order by last_value desc, carrier asc, contract_id asc)
),

others as (
    select
        {{ household }},
        advisor_id,
        if(lag(first_day) over in_turn is null, came_on, first_day) as first_day,
        coalesce(lead(largest.first_day) over in_turn - 1, left_on) as last_day,
        stays and lead(largest.first_day) over in_turn is null as goes_on,
    from largest
    window in_turn as (partition by {{ household }} order by largest.first_day)
),

tenures as (
    select * from annuities
    union all by name
    select * from others
)

select
    tenures.*,
    coalesce(other_assets.other_assets, 0) as other_assets,
from tenures
left join other_assets using ({{ household }}) -- noqa: ST07
where tenures.carrier is not null or other_assets.other_assets > 0
