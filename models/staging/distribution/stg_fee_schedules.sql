with chosen as (
    {{ supplied_or_seed('fee_schedules', {
        'distributor': 'varchar',
        'from_assets': 'decimal(18, 2)',
        'annual_rate_pct': 'decimal(18, 8)',
    }) }}
),

tiers as (
    select
        distributor,
        case
            when min(from_assets) over (partition by distributor) != 0
                then {{ refuse(
                    "'The fee schedule of ', coalesce(distributor, 'all other distributors'), "
                    ~ "' must start at assets of 0.'"
                ) }}
            else from_assets
        end as from_assets,
        lead(from_assets) over (partition by distributor order by from_assets) as to_assets,
        annual_rate_pct,
    from chosen
)

select * from tiers
