{{ in_group('sizing') }}

{% set money = ['income_value', 'annual_income', 'deferred_income'] %}
{% set amounts = ['contracts_valued'] + money %}

with segments as (
    select * from {{ ref('income_value', 'fct_market_segments') }}
    where {{ is_restated('sizing') }}
),

other_segments as (
    select
        valuation_date,
        carrier,
        {{ other_dimensions() | join(', ') }},
        count(*) as contracts_valued,
        {% for amount in money %}
            sum({{ amount }}) as {{ amount }},
        {% endfor %}
    from {{ ref('income_value', 'int_contract_segments') }}
    where income_value is not null and {{ is_restated('sizing') }}
    group by all
),

holdings as (
    select * from {{ ref('income_value', 'int_holdings') }}
    where {{ is_restated('sizing') }} and loaded_on = valuation_date and computed_value is not null
),

-- The holdings have every amount but this, so only these contracts need a join.
not_begun as (
    select * from {{ ref('income_value', 'int_history__values') }}
    where status = 'deferred'
),

owned as (
    select
        holdings.valuation_date,
        holdings.carrier,
        {{ or_unassigned('holdings.distributor') }} as distributor,
        1 as contracts_valued,
        holdings.computed_value as income_value,
        holdings.annual_income,
        coalesce(not_begun.annual_payment, 0) as deferred_income,
    from holdings
    left join not_begun
        on
            holdings.valuation_date = not_begun.valuation_date
            and holdings.carrier = not_begun.carrier
            and holdings.contract_id = not_begun.contract_id
),

totals as (
    {{ by_segment('segments', ['all'] + crossed_dimensions(), amounts) }}
    union all
    {{ by_segment('other_segments', other_dimensions(), amounts) }}
    union all
    {{ by_segment('owned', ['distributor'], amounts) }}
),

shares as (
    select
        valuation_date,
        dimension,
        segment,
        carrier,
        cast(contracts_valued as bigint) as contracts_valued,
        {% for amount in money %}
            cast({{ amount }} as decimal(18, 2)) as {{ amount }},
        {% endfor %}
        income_value
        / nullif(sum(income_value) over (partition by valuation_date, dimension, segment), 0)
            as carrier_share,
    from totals
)

select * from shares
