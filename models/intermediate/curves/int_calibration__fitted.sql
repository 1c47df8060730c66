{{ in_group('calibration') }}
{{ config(materialized='table') }}

with scenarios as (
    select * from {{ ref('income_value', 'int_quote_scenarios') }}
),

-- The run's own curve is the base to which the spreads are added.
basis as (
    select * from {{ ref('income_value', 'int_bases__tabulated') }}
    where basis_name = 'book'
),

treasury as (
    select list(treasury_rate_pct order by curve_year) as treasury_rates_pct
    from {{ ref('income_value', 'int_curve_rates') }}
    where basis_name = 'book' and treasury_rate_pct is not null
),

settings as (
    select * from {{ ref('income_value', 'stg_settings') }}
),

gathered as (
    select
        list({{ annuity_for_sale(
            'scenarios', 'basis.valuation_date', 'scenarios.average_premium', 'scenarios.survivor_pct'
        ) }}) as annuities,
        list(scenarios.average_premium) as premiums,
    from scenarios
    cross join basis
    having count(*) > 0
),

fits as (
    select
        basis.valuation_date as curve_date,
        settings.calibration_method,
        treasury.treasury_rates_pct,
        unnest(
            fit_spreads(
                valuation_basis(
                    basis.valuation_date,
                    basis.monthly_forward_rates,
                    basis.male_mortality,
                    basis.female_mortality
                ),
                settings.calibration_method,
                treasury.treasury_rates_pct,
                gathered.annuities,
                gathered.premiums
            )
        ) as fit,
    from gathered
    cross join basis
    cross join treasury
    cross join settings
),

-- Rounded as the published curve is, so that the file and the errors describe one curve.
by_tenor as (
    select
        curve_date,
        calibration_method,
        fit.gender,
        fit.age,
        unnest([1, 5, 10, 30]) as tenor_years,
        unnest(treasury_rates_pct) as treasury_rate_pct,
        round(unnest(fit.spreads_pct), 8) as spread_pct,
        unnest(fit.margins_pct) as margin_pct,
        fit.spreads_fitted,
    from fits
)

select * from by_tenor
