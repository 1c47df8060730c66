with contracts as (
    select * from {{ ref('income_value', 'int_contracts__valued') }}
),

bases as (
    select * from {{ ref('income_value', 'int_bases') }}
),

results as (
    select
        contracts.valuation_date,
        contracts.carrier,
        contracts.contract_id,
        contracts.income_value,
        'INV' as value_qualifier,
        contracts.guaranteed_value,
        contracts.life_contingent_value,
        contracts.death_benefit_value,
        contracts.duration_years,
        contracts.status,
        contracts.reasons,
        contracts.warnings,

        contracts.distributor,
        contracts.advisor_id,
        contracts.household_id,
        contracts.state,
        contracts.product_type,
        contracts.fund_type,
        contracts.issue_date,

        contracts.payout_type,
        contracts.payout_option,
        contracts.lives_type,
        contracts.payment_frequency,
        cast(contracts.payment_amount as decimal(18, 2)) as payment_amount,
        cast(
            cast(contracts.payment_amount as decimal(18, 2)) * {{ payments_a_year('contracts') }}
            as decimal(18, 2)
        ) as annual_payment,
        contracts.increase_type,
        contracts.payment_start_date,
        contracts.primary_gender,
        contracts.primary_age_months // 12 as primary_age,
        contracts.secondary_gender,
        contracts.secondary_age_months // 12 as secondary_age,
        cast(contracts.premium as decimal(18, 2)) as premium,
        contracts.paid_to_date as payments_to_date,
        contracts.payments_to_date is null as is_payments_to_date_estimated,

        bases.curve_date,
        bases.curve_source,
        bases.mortality_table,
        bases.improvement_scale,
        bases.projection_year,
        bases.age_rule,
        bases.cpi_rate_pct,
        bases.is_standard_basis,

        contracts.source_file,
        contracts.source_row,
        contracts.own_columns,
        contracts.contract_status,
        contracts.owner_id,
        contracts.pov_file_type,
        contracts.reported_value_date,
        {% for amount in reported_amounts() %}
            contracts.{{ amount }},
        {% endfor %}
    from contracts
    inner join bases on contracts.basis_name = bases.basis_name
    where {{ is_of_book('contracts.basis_name') }}
)

select * from results
