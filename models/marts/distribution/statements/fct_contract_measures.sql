{{ in_group('statements') }}

with contracts as (
    select * from {{ ref('income_value', 'int_positions_with_terms') }}
    where {{ is_restated('statements') }}
),

reported as (
    {{ with_history('fct_reported_values') }}
),

dates as (
    {{ restated_dates('statements') }}
),

handles as materialized (
    {{ handles_for('statements') }}
),

rated as (
    select
        contracts.*,
        handles.basis_handle,
        reported.reported_commuted_value,
        coalesce(contracts.assumed_interest_rate, dates.commutation_rate_pct / 100)
            as commutation_rate,
        coalesce(contracts.primary_age_months, contracts.secondary_age_months) is not null
            as has_life,
    from contracts
    inner join handles on contracts.run_id = handles.run_id
    inner join dates on contracts.valuation_date = dates.valuation_date
    left join reported
        on
            contracts.loaded_on = reported.valuation_date
            and contracts.carrier = reported.carrier
            and contracts.contract_id = reported.contract_id
),

revalued as (
    select
        *,
        annuity_value(
            basis_handle, {{ terms_of('rated', {'assumed_interest_rate': 'commutation_rate'}) }}
        ) as commuted,
        -- With nobody alive and no interest, the value is the sum of the guaranteed payments.
        annuity_value(
            basis_handle,
            {{ terms_of('rated', {
                'assumed_interest_rate': 0,
                'primary_age_months': 'null',
                'secondary_age_months': 'null',
            }) }}
        ) as after_death,
    from rated
),

measures as (
    select
        valuation_date,
        carrier,
        contract_id,
        distributor,
        household_id,
        position_value as income_value,
        value_source,
        valued_on,
        cast(premium as decimal(18, 2)) as premium,
        coalesce(reported_commuted_value, cast(commuted.guaranteed_value as decimal(18, 2)))
            as commuted_value,
        reported_commuted_value is not null as is_commuted_value_reported,
        cast(100 * commutation_rate as decimal(18, 8)) as commutation_rate_pct,
        cast(
            case
                when not has_life then after_death.income_value
                when deferral_death_benefit is not null
                    then if(deferral_death_benefit = 'PREMIUM', premium, 0)
                when payout_option in ('CR', 'LR') and revalued.income_value > 0
                    then greatest(premium - paid_to_date, 0)
                else after_death.income_value
            end as decimal(18, 2)
        ) as death_benefit,
        paid_to_date as payments_to_date,
        is_payments_to_date_estimated,
    from revalued
)

select * from measures
