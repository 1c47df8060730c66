{{ in_group('statements') }}

with chosen as (
    {{ remembered_by_distributor('fee_schedules', {
        'distributor': 'varchar',
        'from_assets': 'decimal(18, 2)',
        'annual_rate_pct': 'decimal(18, 8)',
        'household_id': 'varchar',
        'effective_date': 'date',
    }, seed='fee_schedules', per='household_id') }}
),

-- Two distributors may use one household id, so a household's row is never for all of them.
owned as (
    select
        * replace (
            if(household_id is null, distributor, {{ or_unassigned('distributor') }}) as distributor
        ),
    from chosen
),

tiers as (
    select
        valuation_date,
        distributor,
        household_id,
        effective_date,
        case
            when min(from_assets) over schedule != 0
                then {{ refuse(
                    "'The fee schedule of ', 'household ' || household_id || ' of ', "
                    ~ "coalesce(distributor, 'all other distributors'), "
                    ~ "' from ' || effective_date, ' must start at assets of 0.'"
                ) }}
            else from_assets
        end as from_assets,
        lead(from_assets) over schedule as to_assets,
        annual_rate_pct,
    from owned
    window schedule as (
        partition by valuation_date, distributor, household_id, effective_date order by from_assets
    )
)

select * from tiers
