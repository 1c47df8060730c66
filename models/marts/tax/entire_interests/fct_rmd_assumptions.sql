{{ in_group('rmd') }}

{{ waits_for('int_run__rmd') }}

with single as (
    select
        cast(unnest(range(last_age + 2)) as integer) as age,
        unnest(mortality) as death_rate,
        unnest(divisors) as divisor,
    from {{ ref('income_value', 'int_rmd__bases') }}
    where basis_name = 'book'
),

by_age as (
    select
        single.*,
        list(joint.divisors[single.age + 1] order by joint.years_younger) as joint_divisors,
    from single
    cross join {{ ref('income_value', 'int_rmd__joint_divisors') }} as joint
    group by all
)

{{ with_run_id('by_age') }}
