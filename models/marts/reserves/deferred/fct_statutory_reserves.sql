-- depends_on: {{ ref('int_reserves__loads') }}

with valued as (
    select
        *,
        carvm_reserve(basis_handle, terms) as carvm,
    from {{ ref('int_reserves__valuable') }}
    where basis_name = 'book'
),

reserves as (
    select
        valuation_date,
        carrier,
        contract_id,
        distributor,
        product_code,
        cast(terms.account_value as decimal(18, 2)) as account_value,
        cast(greatest(carvm.present_value, carvm.cash_value) as decimal(18, 2)) as reserve,
        cast(carvm.cash_value as decimal(18, 2)) as cash_value,
        cast(carvm.present_value as decimal(18, 2)) as greatest_present_value,
        {{ stream_name('carvm.stream') }} as winning_stream,
        carvm.takes_free_withdrawals = 1 as takes_free_withdrawals,
        {% for name in ['exercise_year', 'surrender_year', 'exhaustion_year'] %}
            cast(nullif(carvm.{{ name }}, 0) as integer) as {{ name }},
        {% endfor %}
        cast(carvm.annual_income as decimal(18, 2)) as annual_income,
        claims_rate_pct,
        surrender_rate_pct,
        cast(100 * carvm.income_rate as decimal(18, 2)) as income_rate_pct,
        mortality_table,
        terms.interpretation,
        terms.waiver_approach,
        terms,
        source_file,
        source_row,
    from valued
)

{{ stamped('reserves') }}
