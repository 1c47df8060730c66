with seeded as (
    select * from {{ ref('income_value', 'cpi_rates') }}
),

supplied as (
    {{ supplied('cpi_index', ['cpi_month', 'cpi_index']) }}
),

levels as (
    select
        cast(date_trunc('month', cast(cpi_month as date)) as date) as cpi_month,
        cast(cpi_index as double) as cpi_index,
    from supplied
),

-- Matched by month, not by row: a month can be missing, as October 2025 is.
chosen as (
    select
        levels.cpi_month,
        cast(100 * (levels.cpi_index / year_before.cpi_index - 1) as decimal(18, 8))
            as cpi_rate_pct,
        true as is_supplied,
    from levels
    left join levels as year_before on levels.cpi_month = year_before.cpi_month + to_years(1)
    union all
    select
        cpi_month,
        cpi_rate_pct,
        false as is_supplied,
    from seeded
    where not exists (select 1 from supplied)
)

select * from chosen
