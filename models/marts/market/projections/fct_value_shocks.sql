{{ in_group('shocks') }}

with revalued as (
    select * from {{ ref('income_value', 'int_shocked_values') }}
    where {{ is_restated('shocks') }}
),

shocks as (
    select * from {{ ref('income_value', 'stg_shocks') }}
),

changes as (
    select
        shocks.*,
        revalued.carrier,
        revalued.distributor,
        revalued.income_value,
        revalued.shocked_value,
        cast(revalued.shocked_value - revalued.income_value as decimal(18, 2)) as value_change,
    from revalued
    inner join shocks
        on revalued.valuation_date = shocks.valuation_date and revalued.shock = shocks.shock
)

select * from changes
