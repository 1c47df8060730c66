{{ in_group('revaluation') }}

with terms as not materialized (
    select * from {{ stored_mart('fct_contract_terms') }}
),

valued as not materialized (
    select * from {{ stored_mart('fct_income_values') }}
),

stored as not materialized (
    select
        terms.*,
        valued.distributor,
    from terms
    left join valued
        on
            terms.valuation_date = valued.valuation_date
            and terms.carrier = valued.carrier
            and terms.contract_id = valued.contract_id
),

contracts as (
    {{ from_sources('stored', ref('income_value', 'int_revalued_days')) }}
),

bases as materialized (
    select
        * exclude (monthly_forward_rates, male_mortality, female_mortality),
        valuation_basis(valuation_date, monthly_forward_rates, male_mortality, female_mortality)
            as basis_handle,
    from {{ ref('income_value', 'int_bases__tabulated') }}
    where basis_name like 'day %'
),

{# With no CPI rate for the day, a contract keeps the rate of its load. #}
{% set increase_rate %}
    coalesce(
        if(contracts.increase_type = 'CPI', cast(bases.cpi_rate_pct as double) / 100, null),
        contracts.increase_rate
    )
{% endset %}

revalued as (
    select
        contracts.valuation_date,
        contracts.carrier,
        contracts.contract_id,
        contracts.loaded_on as terms_as_of,
        bases.is_standard_basis,
        {{ value_on(
            'bases', 'contracts', 'contracts.loaded_on', 'bases.age_rule',
            {'increase_rate': increase_rate},
        ) }} as apv,
    from contracts
    inner join bases on contracts.valuation_date = bases.valuation_date
),

rounded as (
    select
        * exclude (apv),
        cast(apv.income_value as decimal(18, 2)) as income_value,
    from revalued
)

{{ with_run_id('rounded') }}
