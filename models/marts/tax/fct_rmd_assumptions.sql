with by_age as (
    select
        cast(unnest(range(last_age + 2)) as integer) as age,
        unnest(mortality) as death_rate,
        unnest(divisors) as divisor,
    from {{ ref('int_rmd__bases') }}
    where basis_name = 'book'
)

{{ stamped('by_age') }}
