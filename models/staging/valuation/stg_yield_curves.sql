with seeded as (
    select * from {{ ref('income_value', 'yield_curves') }}
),

supplied as (
    {{ supplied('yield_curves', [
        'curve_date', 'tenor_years', 'treasury_rate_pct', 'spread_pct', 'curve_source',
    ]) }}
),

both_sets as (
    select
        'seed' as curve_set,
        'published' as curve_source,
        curve_date,
        tenor_years,
        treasury_rate_pct,
        spread_pct,
    from seeded
    union all
    select
        'supplied' as curve_set,
        coalesce(lower(curve_source), 'published') as curve_source,
        cast(curve_date as date) as curve_date,
        cast(tenor_years as integer) as tenor_years,
        cast(treasury_rate_pct as double) as treasury_rate_pct,
        cast(spread_pct as double) as spread_pct,
    from supplied
)

select * from both_sets
