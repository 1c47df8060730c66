-- {% call income_value.analysis('movements') %}
-- The advisors whose AUM fell the most over the latest period, and why.
with latest as (
    select * from marts.fct_advisor_movements
    qualify valuation_date = max(valuation_date) over ()
)

select
    distributor,
    advisor_id,
    closing_value - opening_value as value_change,
    payments,
    curve_change,
    deaths_and_exits,
    reporting_gaps,
    transfers_in + transfers_out as transfers,
    new_business,
    interest + survivorship + mortality_step + changed_terms + unexplained as all_else,
from latest
order by value_change
limit 20
-- {% endcall %}
