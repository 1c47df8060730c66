with seeded as (
    select * from {{ ref('cpi_rates') }}
),

supplied as (
    {{ supplied('cpi_rates', ['cpi_month', 'cpi_rate_pct']) }}
),

chosen as (
    select
        cast(cpi_month as date) as cpi_month,
        cast(cpi_rate_pct as decimal(18, 8)) as cpi_rate_pct,
    from supplied
    union all
    select
        cpi_month,
        cpi_rate_pct,
    from seeded
    where not exists (select 1 from supplied)
)

select * from chosen
