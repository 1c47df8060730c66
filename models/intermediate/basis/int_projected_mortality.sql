{{ config(materialized='table') }}

with bases as (
    select * from {{ ref('int_bases') }}
),

mortality_tables as (
    select * from {{ ref('mortality_tables') }}
),

mortality_rates as (
    select * from {{ ref('mortality_rates') }}
),

scales as (
    select * from {{ ref('improvement_scales') }}
),

strengths as (
    select * from {{ ref('improvement_strengths') }}
),

scale_ages as (
    select
        improvement_scale,
        gender,
        min(age) as first_age,
        max(age) as last_age,
    from scales
    group by all
),

base_rates as (
    select
        bases.basis_name,
        mortality_rates.gender,
        mortality_rates.age,
        mortality_rates.qx as base_rate,
        case
            when strengths.strength = 0 or mortality_rates.age > scale_ages.last_age then 0
            else strengths.strength * scales.rate
        end as improvement_rate,
        bases.projection_year - mortality_tables.base_year as years_projected,
    from bases
    inner join mortality_tables on bases.mortality_table = mortality_tables.mortality_table
    inner join mortality_rates on bases.mortality_table = mortality_rates.mortality_table
    inner join strengths
        on
            bases.improvement_scale = strengths.improvement_scale
            and mortality_rates.gender = strengths.gender
    left join scale_ages
        on
            bases.improvement_scale = scale_ages.improvement_scale
            and mortality_rates.gender = scale_ages.gender
    left join scales
        on
            bases.improvement_scale = scales.improvement_scale
            and mortality_rates.gender = scales.gender
            and mortality_rates.age = scales.age
    where mortality_rates.age >= coalesce(scale_ages.first_age, 0)
),

-- Static: every age is improved to the valuation year, and no further.
projected as (
    select
        basis_name,
        gender,
        age,
        base_rate,
        improvement_rate,
        case
            when age = max(age) over (partition by basis_name, gender) then 1
            else base_rate * power(1 - improvement_rate, years_projected)
        end as projected_rate,
    from base_rates
)

select * from projected
