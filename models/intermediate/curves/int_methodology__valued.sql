{{ in_group('comparison') }}
{{ config(materialized='table') }}

with methods as (
    select
        *,
        option_name as basis_name,
        year(valuation_date) as projection_year,
    from {{ ref('income_value', 'stg_methodology_options') }}
),

premiums as (
    select * from {{ ref('income_value', 'stg_survey_premiums') }}
),

tenors as (
    select
        basis_name,
        unnest([1, 5, 10, 30]) as tenor_years,
        unnest([rate_1y_pct, rate_5y_pct, rate_10y_pct, rate_30y_pct]) as treasury_rate_pct,
        spread_pct,
    from methods
),

curve_rates as (
    {{ expand_curve('tenors') }}
),

curves as (
    {{ list_forward_rates('curve_rates') }}
),

by_gender as (
    {{ project_mortality('methods', 'bases.male_strength', 'bases.female_strength') }}
),

-- A unisex rate is the mean of the two genders' rates.
blended as (
    select
        by_gender.basis_name,
        by_gender.gender,
        by_gender.age,
        if(
            methods.is_unisex,
            avg(by_gender.projected_rate) over (partition by by_gender.basis_name, by_gender.age),
            by_gender.projected_rate
        ) as projected_rate,
    from by_gender
    inner join methods on by_gender.basis_name = methods.basis_name
),

mortality as (
    {{ list_mortality('blended') }}
),

handles as materialized (
    select
        methods.*,
        case
            when mortality.basis_name is null
                then {{ refuse(
                    "'The option ', methods.option_name, ' names a mortality table or an "
                    ~ "improvement scale that is not in the seeds.'"
                ) }}
            else valuation_basis(
                methods.valuation_date,
                curves.monthly_forward_rates,
                mortality.male_mortality,
                mortality.female_mortality
            )
        end as basis_handle,
    from methods
    inner join curves on methods.basis_name = curves.basis_name
    left join mortality on methods.basis_name = mortality.basis_name
),

valued as (
    select
        handles.*,
        premiums.*,
        annuity_value(handles.basis_handle, {{ quoted_annuity('handles.valuation_date') }}) as apv,
    from handles
    cross join premiums
),

compared as (
    select
        * exclude (basis_name, projection_year, basis_handle, premium, apv),
        cast(apv.income_value as decimal(18, 2)) as income_value,
        premium as survey_premium,
        100 * (apv.income_value / premium - 1) as error_pct,
    from valued
)

select * from compared
