{{ in_group('statements') }}

-- depends_on: {{ ref('income_value', 'int_restated_dates') }}

with tiers as (
    select * from {{ ref('income_value', 'stg_fee_schedules') }}
),

schedules as (
    select * from tiers
    where from_assets = 0 and coalesce(effective_date <= valuation_date, true)
),

households as (
    select
        *,
        cast(billable_value + coalesce(other_assets, 0) as decimal(18, 2)) as billable_assets,
    from {{ ref('income_value', 'int_households') }}
),

scheduled as (
    select distinct on (households.valuation_date, households.distributor, households.household_id)
        households.*,
        schedules.valuation_date as scheduled_on,
        schedules.distributor as schedule_of,
        schedules.household_id as schedule_for,
        schedules.effective_date,
    from households
    cross join (values (true, true), (true, false), (false, false)) as kinds (of_firm, of_household)
    left join schedules
        on
            households.valuation_date = schedules.valuation_date
            and schedules.distributor
            is not distinct from if(kinds.of_firm, households.distributor, null)
            and schedules.household_id
            is not distinct from if(kinds.of_household, households.household_id, null)
    order by {{ nearest_schedule('schedules') }}, schedules.valuation_date
),

billed as (
    select
        households.valuation_date,
        households.distributor,
        households.household_id,
        households.income_value,
        households.other_assets,
        households.billable_value,
        households.billable_assets,
        households.rows_rejected + households.contracts_unreported = 0 as is_complete,
        households.carried_value,
        households.oldest_valued_on,
        {{ tiered_fee('households.billable_assets') }} as exact_fee,
    from scheduled as households
    left join tiers
        on
            households.scheduled_on = tiers.valuation_date
            and households.schedule_of is not distinct from tiers.distributor
            and households.schedule_for is not distinct from tiers.household_id
            and households.effective_date is not distinct from tiers.effective_date
            and households.billable_assets >= tiers.from_assets
    group by all
),

fees as (
    select
        * exclude (exact_fee, billable_value),
        cast(exact_fee as decimal(18, 2)) as annual_fee,
        cast(exact_fee * 0.25 as decimal(18, 2)) as quarterly_fee,
        if(
            billable_value = billable_assets,
            cast(exact_fee as decimal(18, 2)),
            cast(exact_fee * billable_value / billable_assets as decimal(18, 2))
        ) as annual_fee_on_annuities,
    from billed
)

select * from fees
