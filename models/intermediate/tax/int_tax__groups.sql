{{ in_group('distributions') }}

with items as (
    select * from {{ ref('income_value', 'int_tax__items') }}
),

owners as (
    select * from {{ ref('income_value', 'int_tax__owners') }}
),

single as (
    select * from {{ ref('income_value', 'rmd_divisors') }}
),

joint as (
    select * from {{ ref('income_value', 'rmd_joint_divisors') }}
),

-- The spouse must be the sole beneficiary of each account that takes the joint table.
beneficiaries as (
    select
        valuation_date,
        owner_id,
        account_type,
        count(spouse_years_younger) = count(*) as are_all_the_spouses,
        count(spouse_years_younger) > 0 as is_any_the_spouses,
    from {{ ref('income_value', 'int_tax__accounts') }}
    group by all
),

held as (
    select distinct
        valuation_date,
        owner_id,
        tax_type as account_type,
    from items
    where tax_type in ('ira', '403b')
),

aged as (
    select
        held.*,
        owners.first_distribution_year,
        cast(year(held.valuation_date) + 1 as integer) as distribution_year,
        cast(year(held.valuation_date) + 1 - year(owners.birth_date) as integer) as age,
        cast(if(beneficiaries.are_all_the_spouses, owners.spouse_years_younger, null) as integer)
            as spouse_years_younger,
        beneficiaries.is_any_the_spouses is not false
        and owners.spouse_years_younger is not null
        and beneficiaries.are_all_the_spouses is not true as is_spouse_in_doubt,
    from held
    inner join owners
        on held.valuation_date = owners.valuation_date and held.owner_id = owners.owner_id
    left join beneficiaries
        on
            held.valuation_date = beneficiaries.valuation_date
            and held.owner_id = beneficiaries.owner_id
            and held.account_type = beneficiaries.account_type
),

-- A table's last row covers all older ages.
divided as (
    select
        aged.*,
        case
            when aged.distribution_year >= aged.first_distribution_year
                then coalesce(
                    joint.divisor,
                    (
                        select arg_max(single.divisor, (single.first_year, single.age))
                        from single
                        where single.first_year <= aged.distribution_year and single.age <= aged.age
                    )
                )
        end as divisor,
    from aged
    left join joint
        on
            least(aged.age, 120) = joint.owner_age
            and least(aged.age, 120) - aged.spouse_years_younger = joint.spouse_age
)

select * from divided
