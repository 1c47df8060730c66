with supplied as (
    {{ supplied('other_assets', ['distributor', 'household_id', 'other_assets']) }}
),

typed as (
    select
        {{ or_unassigned('distributor') }} as distributor,
        household_id,
        cast(other_assets as decimal(18, 2)) as other_assets,
    from supplied
)

select * from typed
