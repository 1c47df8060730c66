{{ config(materialized='table') }}

with contracts as (
    select * from {{ ref('income_value', 'int_contracts__terms') }}
),

bases as (
    select * from {{ ref('income_value', 'int_bases__tabulated') }}
),

-- Materialised, so that each basis is handed over once and not once per contract.
handles as materialized (
    select
        basis_name,
        curve_fault,
        valuation_basis(
            valuation_date, monthly_forward_rates, male_mortality, female_mortality
        ) as basis_handle,
    from bases
),

-- A null handle skips the row.
computed as (
    select
        contracts.*,
        annuity_value(
            case
                when contracts.reasons is not null or contracts.is_received then null
                when handles.curve_fault is null then handles.basis_handle
                else {{ refuse('handles.curve_fault') }}
            end,
            {{ terms_of('contracts') }}
        ) as apv,
    from contracts
    inner join handles on contracts.basis_name = handles.basis_name
),

bounded as (
    select
        * replace (
            case
                when reasons is not null or is_received then reasons
                when apv.income_value is null then 'the guaranteed payments run past 200 years'
                when greatest(apv.income_value, abs(apv.payments_to_date)) >= 1e12
                    then 'the payments are worth a trillion dollars or more'
            end as reasons
        ),
    from computed
),

-- Running totals are rounded, so that the three parts add up to the value to the cent.
rounded as (
    select
        *,
        {% for name, amount in [
            ('guaranteed_value', 'apv.guaranteed_value'),
            ('value_of_payments', 'apv.guaranteed_value + apv.life_contingent_value'),
            ('income_value', 'apv.income_value'),
            ('paid_to_date', 'apv.payments_to_date'),
        ] %}
            cast(if(reasons is null, {{ amount }}, null) as decimal(18, 2)) as {{ name }},
        {% endfor %}
    from bounded
),

valued as (
    select
        * exclude (apv, value_of_payments, is_deferred, is_received, is_passed_over),
        cast(value_of_payments - guaranteed_value as decimal(18, 2)) as life_contingent_value,
        cast(income_value - value_of_payments as decimal(18, 2)) as death_benefit_value,
        if(reasons is null, apv.duration_years, null) as duration_years,
        case
            when is_passed_over then 'passed_over'
            when reasons is not null then 'rejected'
            when is_received then 'received'
            when apv.income_value = 0 then 'nothing_left_to_pay'
            when is_deferred then 'deferred'
            when
                lives_type is not null
                and coalesce(primary_age_months, secondary_age_months) is null
                then 'paying_beneficiary'
            else 'in_payment'
        end as status,
    from rounded
)

select * from valued
{{ union_valued_elsewhere() }}
