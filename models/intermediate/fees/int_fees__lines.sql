{{ in_group('fees') }}
{{ config(materialized='table') }}

{% set holding = 'period, distributor_key, household_id, contract_key' %}

with charges as (
    select * from {{ ref('income_value', 'int_fees__charges') }}
),

spans as (
    select * from {{ ref('income_value', 'int_fees__spans') }}
),

prepaid as (
    select * from spans
    where part = 'prepaid'
),

held as (
    select * from spans
    where part = 'held'
),

-- A new advisor takes the days that were paid to the old one, at the price that was paid.
handed_on as (
    select
        prepaid.* replace (held.first_day as first_day, held.last_day as last_day),
        held.advisor_id as new_advisor_id,
    from prepaid
    inner join held using ({{ holding }}) -- noqa: ST07
    where prepaid.advisor_id != held.advisor_id
),

-- The days before each run that the household held, and before the next period, that were paid for.
stops as (
    select
        {{ holding }},
        first_day,
        last_day,
    from held
    union all by name
    select
        {{ holding }},
        last_day + 1 as first_day,
    from prepaid
),

unused as (
    select
        prepaid.* replace (
            coalesce(lag(stops.last_day) over in_turn + 1, prepaid.first_day) as first_day,
            stops.first_day - 1 as last_day
        ),
    from prepaid
    inner join stops using ({{ holding }}) -- noqa: ST07
    window in_turn as (
        partition by prepaid.charge, prepaid.household_id, prepaid.contract_key
        order by stops.first_day
    )
),

{% set kinds = [
    ('null', "spans where part = 'own'"),
    ("'catch-up'", 'held anti join prepaid using (' ~ holding ~ ')'),
    ("'catch-up'", '(select * replace (new_advisor_id as advisor_id) from handed_on)'),
    ("'refund'", 'handed_on'),
    ("'refund'", 'unused'),
] %}

billed as (
    {% for kind, rows in kinds %}
        select
            *, -- noqa: RF02
            {{ kind }} as kind,
        from {{ rows }}
        {{ "union all by name" if not loop.last }}
    {% endfor %}
)

select
    charges.charge,
    charges.period,
    charges.for_period,
    charges.distributor,
    charges.distributor_key,
    billed.household_id,
    billed.advisor_id,
    billed.latest.sent_carrier as carrier,
    billed.latest.sent_contract_id as contract_id,
    coalesce(billed.kind, if(charges.in_advance, 'advance', 'arrears')) as kind,
    greatest(billed.first_day, rates.first_day) as first_day,
    least(billed.last_day, rates.last_day) as last_day,
    cast(charges.ends_on - charges.starts_on + 1 as integer) as period_days,
    billed.billed_value,
    billed.latest.last_value,
    billed.latest.listed_on,
    billed.latest.loaded_on,
    billed.latest.valued_on,
    billed.is_carried,
    rates.yearly_rate,
    rates.tier_assets,
    rates.other_assets,
    if(rates.yearly_rate is null, null, rates.tiers) as tiers,
from billed
inner join charges on billed.charge = charges.charge
inner join {{ ref('income_value', 'int_fees__rates') }} as rates
    on billed.charge = rates.charge and billed.household_id = rates.household_id
where greatest(billed.first_day, rates.first_day) <= least(billed.last_day, rates.last_day)
