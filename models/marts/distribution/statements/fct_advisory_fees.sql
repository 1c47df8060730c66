{{ in_group('statements') }}

-- depends_on: {{ ref('income_value', 'int_restated_dates') }}

with tiers as (
    select * from {{ ref('income_value', 'stg_fee_schedules') }}
),

households as (
    select
        *,
        cast(income_value + coalesce(other_assets, 0) as decimal(18, 2)) as billable_assets,
        if(
            (valuation_date, distributor)
            in (select (x.valuation_date, x.distributor) from tiers as x),
            distributor,
            null
        ) as schedule_of,
    from {{ ref('income_value', 'int_households') }}
),

billed as (
    select
        households.valuation_date,
        households.distributor,
        households.household_id,
        households.income_value,
        households.other_assets,
        households.billable_assets,
        households.rows_rejected + households.contracts_unreported = 0 as is_complete,
        households.carried_value,
        households.oldest_valued_on,
        {{ tiered_fee('households.billable_assets') }} as exact_fee,
    from households
    left join tiers
        on
            households.valuation_date = tiers.valuation_date
            and households.schedule_of is not distinct from tiers.distributor
            and households.billable_assets >= tiers.from_assets
    group by all
),

fees as (
    select
        * exclude (exact_fee),
        cast(exact_fee as decimal(18, 2)) as annual_fee,
        cast(exact_fee * 0.25 as decimal(18, 2)) as quarterly_fee,
        if(
            income_value = billable_assets,
            cast(exact_fee as decimal(18, 2)),
            cast(exact_fee * income_value / billable_assets as decimal(18, 2))
        ) as annual_fee_on_annuities,
    from billed
)

select * from fees
