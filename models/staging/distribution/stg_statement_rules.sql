with seeded as (
    select * from {{ ref('statement_rules') }}
),

chosen as (
    {{ supplied_or_seed('statement_rules', {
        'distributor': 'varchar',
        'display': 'varchar',
        'disclosure': 'varchar',
    }) }}
),

-- Whatever is supplied, there is always a rule for the rest, and always a disclosure.
fallback as (
    select
        coalesce(chosen.display, seeded.display) as display,
        coalesce(chosen.disclosure, seeded.disclosure) as disclosure,
    from seeded
    left join chosen on chosen.distributor is null
    where seeded.distributor is null
),

completed as (
    select
        chosen.distributor,
        chosen.display,
        coalesce(chosen.disclosure, fallback.disclosure) as disclosure,
    from chosen
    cross join fallback
    where chosen.distributor is not null
    union all by name
    select * from fallback
)

select * from completed
