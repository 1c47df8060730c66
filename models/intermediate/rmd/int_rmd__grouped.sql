{{ in_group('rmd') }}

with contracts as (
    select * from {{ ref('income_value', 'int_rmd__contracts') }}
    where projected is not null
),

-- The factor approach groups contracts by rider mix, age, years of cover and moneyness.
grouped as (
    select
        *,
        cast(projected.apv as decimal(18, 2)) as seriatim_apv,
        coalesce(
            array_to_string(
                list_sort(
                    [x.benefit_type || ' ' || x.base_reduction for x in riders if x.years > 0]
                ),
                ', '
            ),
            'none'
        ) as rider_mix,
        age // 3 * 3 as age_from,
        least(list_max([x.years for x in riders]) // 3 * 3, 30) as cover_years_from,
        cast(
            least(
                floor(
                    10 * cast(coalesce(list_max([x.base for x in riders]), 0) as decimal(38, 8))
                    / greatest(account_value, 1)
                ),
                30
            ) * 10 as integer
        ) as moneyness_pct_from,
    from contracts
)

select * from grouped
