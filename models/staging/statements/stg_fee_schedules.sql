{{ in_group('statements') }}

with chosen as (
    {{ remembered_by_distributor('fee_schedules', {
        'distributor': 'varchar',
        'from_assets': 'decimal(18, 2)',
        'annual_rate_pct': 'decimal(18, 8)',
    }, seed='fee_schedules') }}
),

tiers as (
    select
        valuation_date,
        distributor,
        case
            when min(from_assets) over schedule != 0
                then {{ refuse(
                    "'The fee schedule of ', coalesce(distributor, 'all other distributors'), "
                    ~ "' must start at assets of 0.'"
                ) }}
            else from_assets
        end as from_assets,
        lead(from_assets) over schedule as to_assets,
        annual_rate_pct,
    from chosen
    window schedule as (partition by valuation_date, distributor order by from_assets)
)

select * from tiers
