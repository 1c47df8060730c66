{{ config(enabled=builds('statements'), materialized='table') }}

with holdings as not materialized (
    select * replace ({{ statement_household() }} as household_id)
    from {{ ref('income_value', 'int_holdings') }}
),

totals as (
    {{ aum_by(['distributor', 'household_id'], 'holdings', 'statements') }}
),

other_assets as (
    select * from {{ ref('income_value', 'stg_other_assets') }}
),

households as (
    select
        totals.*,
        other_assets.other_assets,
    from totals
    left join other_assets
        on
            totals.valuation_date = other_assets.valuation_date
            and totals.distributor = other_assets.distributor
            and totals.household_id = other_assets.household_id
)

select * from households
