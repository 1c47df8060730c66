-- The advisors whose AUM fell the most over the latest period, and why.
with latest as (
    select * from {{ ref('fct_value_movements') }}
    qualify valuation_date = max(valuation_date) over ()
)

select
    distributor,
    advisor_id,
    sum(closing_value - opening_value) as value_change,
    sum(payments) as payments,
    sum(curve_change) as curve_change,
    sum(deaths_and_exits) as deaths_and_exits,
    sum(reporting_gaps) as reporting_gaps,
from latest
group by distributor, advisor_id
order by value_change
limit 20
