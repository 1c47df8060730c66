{{ config(materialized='table') }}

with bases as (
    select * from {{ ref('income_value', 'int_bases') }}
),

curves as (
    {{ list_forward_rates(ref('income_value', 'int_curve_rates')) }}
),

mortality as (
    {{ list_mortality(ref('income_value', 'int_projected_mortality')) }}
),

tabulated as (
    select
        bases.*,
        curves.monthly_forward_rates,
        mortality.male_mortality,
        mortality.female_mortality,
        mortality.male_first_age,
        mortality.female_first_age,
        mortality.last_age,
    from bases
    inner join curves on bases.basis_name = curves.basis_name
    inner join mortality on bases.basis_name = mortality.basis_name
)

select * from tabulated
