{{ in_group('statements') }}
{{ config(materialized='table') }}

with totals as (
    select * exclude (owner_type) rename (owner_key as household_id)
    from {{ ref('income_value', 'int_owner_totals') }}
    where owner_type = 'statement_household' and {{ is_restated('statements') }}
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
