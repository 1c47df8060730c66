{{ in_group('illustrations') }}
{{ config(materialized='table') }}

with settings as (
    select * from {{ ref('income_value', 'stg_settings') }}
),

table_rates as (
    {{ supplied('unisex_mortality', ['age', 'qx']) }}
),

treasury as (
    {{ supplied('ten_year_rates', ['rate_date', 'rate_pct']) }}
),

curve_tenors as (
    select * from {{ ref('income_value', 'stg_yield_curves') }}
),

unisex as (
    select
        'unisex' as basis_name,
        unnest(['M', 'F']) as gender,
        cast(age as integer) as age,
        cast(qx as double) as projected_rate,
    from table_rates
),

mortality as (
    {{ list_mortality('unisex') }}
),

-- The rate of the first business day of the statement's last month, which is the 4th at latest.
first_business_day as (
    select arg_min(cast(treasury.rate_pct as decimal(18, 8)), treasury.rate_date) as rate_pct
    from treasury
    cross join settings
    where
        cast(treasury.rate_date as date)
        - cast(date_trunc('month', settings.valuation_date) as date) between 0 and 3
),

regulation as (
    select
        'regulation' as basis_name,
        coalesce(
            settings.ten_year_rate_pct,
            first_business_day.rate_pct,
            {{ refuse(
                "'There is no 10-year rate for the first business day of ', "
                ~ "strftime(settings.valuation_date, '%B %Y'), '. Give --rate or --treasury.'"
            ) }}
        ) as ten_year_rate_pct,
    from settings
    cross join first_business_day
    cross join mortality
),

-- The regulation's figures need no curve, so the lack of one is no error here.
tenors as (
    select
        'curve' as basis_name,
        curve_tenors.*,
    from curve_tenors
    cross join settings
    where
        settings.valuation_date - curve_tenors.curve_date
        between 0 and settings.max_curve_age_days
    qualify rank() over (order by curve_tenors.curve_set desc, curve_tenors.curve_date desc) = 1
),

curve_rates as (
    {{ expand_curve('tenors') }}
),

curve as (
    {{ list_forward_rates('curve_rates') }}
),

interest as (
    select
        *,
        [power(1 + ten_year_rate_pct / 100, 1 / 12) - 1] as monthly_forward_rates,
    from regulation
    union all by name
    select distinct
        curve.*,
        tenors.curve_date,
        tenors.curve_source,
    from curve
    cross join tenors
),

bases as (
    select
        settings.valuation_date,
        interest.*,
        mortality.male_mortality as mortality,
        mortality.male_first_age as first_age,
        mortality.last_age,
    from interest
    cross join mortality
    cross join settings
)

select * from bases
