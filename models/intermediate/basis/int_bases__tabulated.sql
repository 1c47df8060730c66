{{ config(materialized='table') }}

with bases as (
    select * from {{ ref('int_bases') }}
),

curve_rates as (
    select * from {{ ref('int_curve_rates') }}
),

mortality as (
    select * from {{ ref('int_projected_mortality') }}
),

curve_lists as (
    select
        basis_name,
        list(monthly_forward_rate order by curve_year) as monthly_forward_rates,
    from curve_rates
    group by basis_name
),

-- Looked up by age, so that a gap in a table shows as a null and shifts nothing.
mortality_maps as (
    select
        basis_name,
        gender,
        min(age) as first_age,
        max(age) as last_age,
        map(list(age), list(projected_rate)) as rate_by_age,
    from mortality
    group by all
),

mortality_lists as (
    select
        *,
        [rate_by_age[x] for x in range(last_age + 1)] as rates,
    from mortality_maps
),

tabulated as (
    select
        bases.*,
        curve_lists.monthly_forward_rates,
        males.rates as male_mortality,
        females.rates as female_mortality,
        males.first_age as male_first_age,
        females.first_age as female_first_age,
        least(males.last_age, females.last_age) as last_age,
    from bases
    inner join curve_lists on bases.basis_name = curve_lists.basis_name
    inner join mortality_lists as males
        on bases.basis_name = males.basis_name and males.gender = 'M'
    inner join mortality_lists as females
        on bases.basis_name = females.basis_name and females.gender = 'F'
)

select * from tabulated
