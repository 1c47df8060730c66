-- A year's fee of each household of `assets`, on a date's schedules and other assets.
with tiers as (
    select *, {{ name_key('distributor') }} as distributor_key from marts.fct_fee_tiers
    where valuation_date = $closing
),

lines as (
    select *, {{ name_key('distributor') }} as distributor_key from marts.fct_statement_lines
    where valuation_date = $closing
),

households as (
    select
        assets.*,
        coalesce(lines.other_assets, 0) as other_assets,
        assets.annuities + coalesce(lines.other_assets, 0) as billable_assets,
        if(assets.distributor_key in (select tiers.distributor_key from tiers), assets.distributor_key, null)
            as schedule_of,
    from assets
    left join lines using (distributor_key, household_id)
)

select
    households.distributor_key,
    households.household_id,
    households.other_assets,
    households.billable_assets,
    {{ tiered_fee('households.billable_assets') }} as exact_fee,
from households
inner join tiers
    on
        households.schedule_of is not distinct from tiers.distributor_key
        and households.billable_assets >= tiers.from_assets
group by all
