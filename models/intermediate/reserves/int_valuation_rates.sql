{{ in_group('rates') }}
{{ config(materialized='table') }}

with yields as (
    select * from {{ ref('income_value', 'stg_reference_yields') }}
),

weights as (
    select * from {{ ref('income_value', 'valuation_weights') }}
),

settings as (
    select * from {{ ref('income_value', 'stg_settings') }}
),

-- Every amount here is 36 times a percentage, which keeps the arithmetic exact.
referenced as (
    select
        yields.basis_name,
        cast(yields.reference_year + weights.years_lagged as integer) as rate_year,
        weights.*,
        yields.basis_name = 'book' and settings.rate_ties = 'down' as rounds_ties_down,
        cast(
            if(
                weights.takes_lesser_average,
                least(yields.avg_12m_x36, yields.avg_36m_x36),
                yields.avg_12m_x36
            ) as decimal(18, 8)
        ) as reference_x36,
    from yields
    inner join weights on not weights.takes_lesser_average or yields.avg_36m_x36 is not null
    cross join settings
),

-- Where the formula is split, the reference rate counts at half weight above 9%.
weighted as (
    select
        *,
        36 * constant_pct
        + cast(weight as decimal(24, 2)) * (
            reference_x36 - 36 * 3
            - if(is_split_at_9_pct, 0.5 * greatest(reference_x36 - 36 * 9, 0), 0)
        ) as rate_x36,
    from referenced
),

-- To the nearest quarter point, which is 9 of these units, in whole numbers throughout.
rounded as (
    select
        *,
        cast(
            0.25 * (
                (cast((rate_x36 + 4.5) * 100000000000 as bigint) - if(rounds_ties_down, 1, 0))
                // 900000000000
            ) as decimal(18, 2)
        ) as formula_rate_pct,
    from weighted
),

-- A life insurance rate stays as it was until the formula is half a point away. The law's
-- chain starts afresh in 1980.
in_effect as (
    select
        *,
        if(
            starts_with(product_class, 'life'),
            -- noqa: disable=PRS,LT01
            list_reduce(
                list(formula_rate_pct) over so_far,
                lambda held, later: if(abs(later - held) >= 0.5, later, held)
            ),
            -- noqa: enable=PRS,LT01
            formula_rate_pct
        ) as valuation_rate_pct,
        law = 'svl' and product_class = 'life' and rate_year >= 1980
        and count(*) over so_far < rate_year - 1979 as is_chain_broken,
    from rounded
    window so_far as (
        partition by
            basis_name, law, product_class, duration_over_years, law = 'svl' and rate_year >= 1980
        order by rate_year
    )
)

select * from in_effect
