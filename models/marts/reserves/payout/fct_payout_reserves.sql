with contracts as (
    select * from {{ ref('int_history__contracts') }}
    where {{ is_restated('payout-reserves') }}
),

settings as (
    select * from {{ ref('stg_settings') }}
),

own_rates as (
    {{ supplied('statutory_rates', ['carrier', 'contract_id', 'rate_pct']) }}
),

-- From 2018, VM-22 sets an income annuity's rate instead.
formula_rates as (
    select * from {{ ref('int_valuation_rates') }}
    where basis_name = 'book' and product_class = 'immediate_annuity' and rate_year < 2018
),

handles as materialized (
    select
        issued_from,
        mortality_table,
        first_age,
        last_age,
        generational_basis(
            valuation_date, male_mortality, female_mortality, male_improvement, female_improvement
        ) as basis_handle,
    from {{ ref('int_statutory_tables') }}
    where basis_name = 'book'
),

rated as (
    select
        contracts.*,
        handles.mortality_table,
        handles.basis_handle,
        coalesce(
            cast(100 * contracts.assumed_interest_rate as decimal(18, 8)),
            cast(own_rates.rate_pct as decimal(18, 8)),
            settings.statutory_rate_pct,
            formula_rates.valuation_rate_pct
        ) as valuation_rate_pct,
        least(contracts.primary_age_months, contracts.secondary_age_months) // 12
        < handles.first_age
        or greatest(contracts.primary_age_months, contracts.secondary_age_months) // 12
        > handles.last_age as is_outside_table,
    from contracts
    cross join settings
    asof left join handles
        on
            coalesce(
                contracts.issue_date,
                if(settings.statutory_table is null, null, contracts.valuation_date)
            ) >= handles.issued_from
    left join own_rates
        on contracts.carrier = own_rates.carrier and contracts.contract_id = own_rates.contract_id
    left join formula_rates on year(contracts.issue_date) = formula_rates.rate_year
),

checked as (
    select
        *,
        case
            when issue_date is null and (basis_handle is null or valuation_rate_pct is null)
                then 'issue_date is missing, and the table and the rate go by it'
            when valuation_rate_pct is null and year(issue_date) >= 2018
                then 'VM-22 sets the rate from 2018, and none was supplied'
            when valuation_rate_pct is null
                then concat('there are no reference yields for ', year(issue_date))
            when is_outside_table then 'an annuitant is outside the statutory table''s ages'
        end as why_no_reserve,
    from rated
),

valued as (
    select
        *,
        annuity_value(
            if(why_no_reserve is null, basis_handle, null),
            {{ terms_of('checked', {'assumed_interest_rate': 'valuation_rate_pct / 100'}) }}
        ) as apv,
    from checked
),

reserves as (
    select
        valuation_date,
        carrier,
        contract_id,
        income_value,
        cast(apv.income_value as decimal(18, 2)) as statutory_reserve,
        mortality_table,
        cast(valuation_rate_pct as decimal(18, 8)) as valuation_rate_pct,
        why_no_reserve,
    from valued
)

{{ stamped('reserves') }}
