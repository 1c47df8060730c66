{{ in_group('fees') }}
{{ config(materialized='table') }}

{% set tier = {
    'distributor': 'varchar', 'household_id': 'varchar', 'effective_date': 'date',
    'from_assets': 'decimal(18, 2)', 'to_assets': 'decimal(18, 2)',
    'annual_rate_pct': 'decimal(18, 8)',
} %}

with charges as (
    select * from {{ ref('income_value', 'int_fees__charges') }}
),

tiers as (
    select
        charge,
        unnest(from_json(tiers, '{{ [tier] | tojson }}'), recursive := true), -- noqa: AL03
    from charges
),

schedules as (
    select
        charge,
        distributor,
        household_id,
        effective_date,
        list(struct_pack(from_assets, to_assets, annual_rate_pct) order by from_assets) as steps,
    from tiers
    group by all
),

-- A contract counts once towards a tier.
contracts as (
    select distinct
        charge,
        household_id,
        contract_key,
        billed_value,
        other_assets,
    from {{ ref('income_value', 'int_fees__spans') }}
    where carrier is not null
),

households as (
    select
        charge,
        household_id,
        other_assets,
        cast(sum(billed_value) + other_assets as decimal(18, 2)) as tier_assets,
    from contracts
    group by charge, household_id, other_assets
),

offered as (
    {% for match in ['= households.household_id', 'is null'] %}
        select
            households.charge,
            households.household_id as billed_household,
            schedules.* exclude (charge), -- noqa: RF02
        from households
        inner join schedules
            on
                households.charge = schedules.charge
                and schedules.household_id {{ match }} -- noqa: ST09
        {{ "union all" if not loop.last }}
    {% endfor %}
),

turning_days as (
    select
        households.charge,
        households.household_id,
        charges.starts_on as first_day,
    from households
    inner join charges on households.charge = charges.charge
    union distinct
    select
        offered.charge,
        offered.billed_household as household_id,
        offered.effective_date as first_day,
    from offered
    inner join charges on offered.charge = charges.charge
    where offered.effective_date between charges.starts_on and charges.ends_on
),

chosen as (
    select distinct on (turning_days.charge, turning_days.household_id, turning_days.first_day)
        turning_days.*,
        offered.steps,
    from turning_days
    left join offered
        on
            turning_days.charge = offered.charge
            and turning_days.household_id = offered.billed_household
            and coalesce(offered.effective_date, turning_days.first_day) <= turning_days.first_day
    order by {{ nearest_schedule('offered') }}
),

changes as (
    select * from chosen
    window in_turn as (partition by charge, household_id order by first_day)
    qualify row_number() over in_turn = 1 or steps is distinct from lag(steps) over in_turn
),

runs as (
    select
        changes.*,
        households.other_assets,
        households.tier_assets,
        coalesce(
            lead(changes.first_day)
                over (partition by changes.charge, changes.household_id order by changes.first_day)
            - 1,
            charges.ends_on
        ) as last_day,
    from changes
    inner join households using (charge, household_id) -- noqa: ST07
    inner join charges using (charge) -- noqa: ST07
),

reached as (
    select
        * exclude (steps),
        unnest(coalesce(steps, [null]), recursive := true), -- noqa: AL03
    from runs
)

-- The rate is a whole number of 1e-22ths a year, and null on the days that no schedule covers.
select
    charge,
    household_id,
    first_day,
    last_day,
    other_assets,
    tier_assets,
    {{ rounded_quotient(
        in_units(tiered_fee('tier_assets'), 12) ~ ' * 1000000000000',
        'greatest(' ~ in_units('tier_assets', 2) ~ ', 1)',
    ) }} as yearly_rate,
    cast(to_json(
        list([cast(from_assets as varchar), cast(annual_rate_pct as varchar)] order by from_assets)
    ) as varchar) as tiers,
from reached as tiers
where coalesce(tier_assets >= from_assets, true)
group by charge, household_id, first_day, last_day, other_assets, tier_assets
