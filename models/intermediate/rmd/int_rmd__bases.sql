{{ in_group('rmd') }}
{{ config(materialized='table') }}

with settings as (
    select * from {{ ref('income_value', 'stg_settings') }}
),

cases as (
    select * from {{ ref('income_value', 'audit_rmd_cases') }}
),

divisors as (
    select * from {{ ref('income_value', 'rmd_divisors') }}
),

books_mortality as (
    {{ supplied_or_seed('rmd_mortality', {'age': 'integer', 'qx': 'double'}) }}
),

-- The table of the coming distribution year serves the whole projection.
requested as (
    select
        'book' as basis_name,
        case
            when strftime(settings.rmd_date, '%m-%d') = '12-31' and year(settings.rmd_date) >= 2001
                then settings.rmd_date
            else {{ refuse(
                "'An entire interest is valued on a 31 December from 2001 on, not on ', "
                ~ "settings.rmd_date, '.'"
            ) }}
        end as valuation_date,
        (
            select cast(max(divisors.first_year) as varchar) from divisors
            where divisors.first_year <= year(settings.rmd_date) + 1
        ) as divisor_table,
        0 as divisor_age_lag,
    from settings
    union all by name
    select
        case_id as basis_name,
        * exclude (case_id),
    from cases
),

all_divisors as (
    select
        cast(first_year as varchar) as divisor_table,
        age,
        divisor,
    from divisors
    union all by name
    select
        '2001_proposed' as divisor_table,
        *,
    from {{ ref('income_value', 'audit_rmd_divisors') }}
),

-- An age outside a table takes its nearest row.
divisor_lists as (
    select
        divisor_table,
        map(list(age), list(divisor)) as divisor_at,
        min(age) as first_age,
        max(age) as last_age,
    from all_divisors
    group by divisor_table
),

all_mortality as (
    select
        'book' as basis_name,
        *,
    from books_mortality
    union all
    select
        cases.case_id as basis_name,
        seeded.age,
        coalesce(printed.qx, seeded.qx) as qx,
    from cases
    cross join {{ ref('income_value', 'rmd_mortality') }} as seeded
    left join {{ ref('income_value', 'audit_rmd_mortality') }} as printed
        on cases.case_id = printed.case_id and seeded.age = printed.age
),

mortality_lists as (
    select
        basis_name,
        {{ list_by('age', 'qx') }} as mortality,
        min(age) as first_age,
        max(age) as last_age,
    from all_mortality
    group by basis_name
),

bases as (
    select
        requested.* exclude (divisor_age_lag), -- noqa: RF02
        mortality_lists.first_age,
        mortality_lists.last_age,
        mortality_lists.mortality,
        [
            divisor_lists.divisor_at[
                least(
                    greatest(x - requested.divisor_age_lag, divisor_lists.first_age),
                    divisor_lists.last_age
                )
            ]
            for x in range(mortality_lists.last_age + 2)
        ] as divisors,
    from requested
    inner join mortality_lists on requested.basis_name = mortality_lists.basis_name
    inner join divisor_lists on requested.divisor_table = divisor_lists.divisor_table
)

select * from bases
