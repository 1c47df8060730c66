{{ in_group('calibration') }}
{{ config(materialized='table') }}

with scenarios as (
    select * from {{ ref('income_value', 'int_quote_scenarios') }}
),

mortality as (
    select * from {{ ref('income_value', 'int_bases__tabulated') }}
    where basis_name = 'book'
),

tenors as (
    select
        *,
        calibration_method as basis_name,
    from {{ ref('income_value', 'int_calibration__fitted') }}
    where gender is null
),

curve_rates as (
    {{ expand_curve('tenors') }}
),

curve as (
    {{ list_forward_rates('curve_rates') }}
),

-- By the models and the kernel that value a book, not by the optimiser's own sums.
handle as materialized (
    select
        mortality.valuation_date as curve_date,
        curve.basis_name as calibration_method,
        valuation_basis(
            mortality.valuation_date,
            curve.monthly_forward_rates,
            mortality.male_mortality,
            mortality.female_mortality
        ) as basis_handle,
    from curve
    cross join mortality
),

repriced as (
    select
        handle.curve_date,
        handle.calibration_method,
        scenarios.*,
        annuity_value(
            handle.basis_handle,
            {{ annuity_for_sale(
                'scenarios', 'handle.curve_date', 'scenarios.average_premium', 'scenarios.survivor_pct'
            ) }}
        ) as apv,
    from scenarios
    cross join handle
),

compared as (
    select
        * exclude (apv) replace (cast(average_premium as decimal(18, 2)) as average_premium),
        cast(apv.income_value as decimal(18, 2)) as fitted_premium,
        100 * (apv.income_value / average_premium - 1) as error_pct,
    from repriced
)

select * from compared
