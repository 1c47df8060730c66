{{ in_group('aum') }}

with totals as (
    select
        valuation_date,
        carrier,
        loaded_on,
        sum(income_value) as income_value,
        sum(coalesce(income_value, unreported_value)) as sent_value,
    from {{ ref('income_value', 'int_holdings') }}
    group by all
),

coverage as (
    select * from {{ ref('income_value', 'int_carrier_coverage') }}
    where {{ is_restated('aum') }}
)

select
    coverage.*,
    cast(
        coalesce(
            sum(totals.sent_value) filter (where totals.loaded_on = coverage.last_reported_date), 0
        ) as decimal(18, 2)
    ) as last_reported_value,
    cast(coalesce(sum(totals.income_value), 0) as decimal(18, 2)) as income_value,
from coverage
left join totals
    on coverage.valuation_date = totals.valuation_date and coverage.carrier = totals.carrier
group by all
