{{ config(materialized='table') }}

with products as (
    select * from {{ ref('stg_products') }}
),

schedules as (
    select
        basis_name,
        product_code,
        {{ list_by('from_year_or_age', 'rate_pct / 100', "schedule = 'surrender_charge'") }}
            as surrender_charges,
        {{ list_by('from_year_or_age', 'rate_pct / 100', "schedule = 'payout'") }} as payout_rates,
        bool_or(schedule = 'payout') as has_income_benefit,
    from {{ ref('stg_product_schedules') }}
    group by basis_name, product_code
),

incidence as (
    select
        basis_name,
        {% for gender, name in [('M', 'male'), ('F', 'female')] %}
            {{ list_by('age', 'incidence_rate', "coalesce(gender = '" ~ gender ~ "', true)") }}
                as {{ name }}_incidence,
        {% endfor %}
    from {{ ref('stg_incidence_rates') }}
    group by basis_name
),

bases as (
    select
        products.*,
        mortality.issued_from,
        mortality.valuation_date,
        mortality.mortality_table,
        mortality.first_age,
        mortality.last_age,
        coalesce(schedules.has_income_benefit, false) as has_income_benefit,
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
    from products
    inner join {{ ref('int_statutory_tables') }} as mortality
        on products.basis_name = mortality.basis_name
    left join schedules
        on
            products.basis_name = schedules.basis_name
            and products.product_code = schedules.product_code
    left join incidence on products.basis_name = incidence.basis_name
)

select * from bases
