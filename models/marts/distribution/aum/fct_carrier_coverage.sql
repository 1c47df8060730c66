{{ in_group('aum') }}

with totals as (
    select
        valuation_date,
        carrier,
        sum(income_value) as income_value,
    from {{ ref('income_value', 'int_holdings') }}
    group by all
),

coverage as (
    select * from {{ ref('income_value', 'int_carrier_coverage') }}
    where {{ is_restated('aum') }}
)

select
    coverage.*,
    cast(coalesce(totals.income_value, 0) as decimal(18, 2)) as income_value,
from coverage
left join totals
    on coverage.valuation_date = totals.valuation_date and coverage.carrier = totals.carrier
