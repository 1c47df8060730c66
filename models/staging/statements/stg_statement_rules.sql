{{ in_group('statements') }}

with seeded as (
    select * from {{ ref('income_value', 'statement_rules') }}
),

dates as (
    {{ restated_dates('statements') }}
),

chosen as (
    {{ remembered_by_distributor('statement_rules', {
        'distributor': 'varchar',
        'display': 'varchar',
        'disclosure': 'varchar',
    }, seed='statement_rules') }}
),

-- Whatever is supplied, there is always a rule for the rest, and always a disclosure.
fallback as (
    select
        dates.valuation_date,
        coalesce(chosen.display, seeded.display) as display,
        coalesce(chosen.disclosure, seeded.disclosure) as disclosure,
    from seeded
    cross join dates
    left join chosen on dates.valuation_date = chosen.valuation_date and chosen.distributor is null
    where seeded.distributor is null
),

completed as (
    select
        chosen.valuation_date,
        chosen.distributor,
        chosen.display,
        coalesce(chosen.disclosure, fallback.disclosure) as disclosure,
    from chosen
    inner join fallback on chosen.valuation_date = fallback.valuation_date
    where chosen.distributor is not null
    union all by name
    select * from fallback
)

select * from completed
