{{ in_group('rmd') }}
{{ config(materialized='table') }}

with joint as (
    select
        owner_age - spouse_age as years_younger,
        map(list(owner_age), list(divisor)) as divisor_at,
        min(owner_age) as first_age,
        max(owner_age) as last_age,
    from {{ ref('income_value', 'rmd_joint_divisors') }}
    group by all
)

-- An age outside the table takes its nearest row.
select
    joint.years_younger,
    [
        joint.divisor_at[least(greatest(x, joint.first_age), joint.last_age)]
        for x in range(bases.last_age + 2)
    ] as divisors,
from joint
cross join {{ ref('income_value', 'int_rmd__bases') }} as bases
where bases.basis_name = 'book'
