with segments as (
    select * from {{ ref('fct_market_segments') }}
    where {{ is_restated('sizing') }}
),

by_dimension as (
    select
        *,
        unnest(['all', 'state', 'product_type', 'payout_option', 'age_band', 'fund_type'])
            as dimension,
        unnest(['all', state, product_type, payout_option, age_band, fund_type]) as segment,
    from segments
),

totals as (
    select
        valuation_date,
        dimension,
        segment,
        carrier,
        cast(sum(contracts_valued) as bigint) as contracts_valued,
        {% for amount in ['income_value', 'annual_income', 'deferred_income'] %}
            cast(sum({{ amount }}) as decimal(18, 2)) as {{ amount }},
        {% endfor %}
    from by_dimension
    group by all
),

shares as (
    select
        *,
        income_value
        / nullif(sum(income_value) over (partition by valuation_date, dimension, segment), 0)
            as carrier_share,
    from totals
)

select * from shares
