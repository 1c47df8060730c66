{{ in_group('cash-flows') }}

with contracts as (
    select * from {{ ref('income_value', 'int_positions_with_terms') }}
    where value_source != 'carried' and {{ is_restated('cash-flows') }}
),

handles as materialized (
    {{ handles_for('cash-flows') }}
),

years as (
    select
        contracts.valuation_date,
        contracts.carrier,
        contracts.distributor,
        unnest(
            annuity_cash_flows(
                handles.basis_handle, {{ terms_of('contracts') }}, contracts.income_value
            )
        ) as flow,
    from contracts
    inner join handles on contracts.run_id = handles.run_id
),

totals as (
    select
        valuation_date,
        carrier,
        {{ or_unassigned('distributor') }} as distributor,
        flow.years_ahead,
        cast(sum(flow.expected_cents) * 0.01 as decimal(18, 2)) as expected_benefits,
        cast(sum(flow.present_value_cents) * 0.01 as decimal(18, 2)) as present_value,
    from years
    group by all
)

select * from totals
