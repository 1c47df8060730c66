{{ in_group('reserves') }}
{{ config(materialized='table') }}

with products as (
    select * from {{ ref('income_value', 'stg_products') }}
),

mortality as (
    select distinct * exclude (issued_from) from {{ ref('income_value', 'int_statutory_tables') }}
),

schedules as (
    select
        basis_name,
        product_code,
        {{ list_by('from_year_or_age', 'rate_pct / 100', "schedule = 'surrender_charge'") }}
            as surrender_charges,
        {{ list_by('from_year_or_age', 'rate_pct / 100', "schedule = 'payout'") }} as payout_rates,
        {% for name in ['joint_payout', 'life_annuity', 'certain_annuity'] %}
            {{ list_by('from_year_or_age', 'rate_pct / 100', "schedule = '" ~ name ~ "'") }}
                as {{ name }}_rates,
        {% endfor %}
        bool_or(schedule in ('payout', 'joint_payout')) as has_income_benefit,
        bool_or(schedule = 'joint_payout') as has_joint_income,
        bool_or(schedule in ('life_annuity', 'certain_annuity') and rate_pct > 0) as can_annuitize,
    from {{ ref('income_value', 'stg_product_schedules') }}
    group by basis_name, product_code
),

incidence as (
    select
        basis_name,
        {% for gender, name in [('M', 'male'), ('F', 'female')] %}
            {{ list_by('age', 'incidence_rate', "coalesce(gender = '" ~ gender ~ "', true)") }}
                as {{ name }}_incidence,
        {% endfor %}
    from {{ ref('income_value', 'stg_incidence_rates') }}
    group by basis_name
),

bases as (
    select
        products.*,
        mortality.mortality_table,
        mortality.first_age,
        mortality.last_age,
        coalesce(schedules.has_income_benefit, false) as has_income_benefit,
        coalesce(schedules.has_joint_income, false) as has_joint_income,
        coalesce(schedules.can_annuitize, false) as can_annuitize,
        incidence.basis_name is not null as has_incidence,
        struct_pack(
            mortality.male_mortality,
            mortality.female_mortality,
            mortality.male_improvement,
            mortality.female_improvement,
            male_incidence := coalesce(incidence.male_incidence, []),
            female_incidence := coalesce(incidence.female_incidence, []),
            surrender_charges := coalesce(schedules.surrender_charges, []),
            payout_rates := coalesce(schedules.payout_rates, [])
        ) as rate_tables,
        struct_pack(
            life_annuity_rates := coalesce(schedules.life_annuity_rates, []),
            certain_annuity_rates := coalesce(schedules.certain_annuity_rates, [])
        ) as purchase_rates,
        coalesce(schedules.joint_payout_rates, []) as joint_payout_rates,
    from products
    inner join mortality on products.basis_name = mortality.basis_name
    left join schedules
        on
            products.basis_name = schedules.basis_name
            and products.product_code = schedules.product_code
    left join incidence on products.basis_name = incidence.basis_name
)

select * from bases
