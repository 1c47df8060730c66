-- {% call income_value.analysis('shocks') %}
-- Where on the curve each carrier's rate risk lies, at the latest date.
with latest as (
    select * from marts.fct_rate_risk
    qualify valuation_date = max(valuation_date) over ()
)

select
    carrier,
    sum(dv01_1y) as dv01_1y,
    sum(dv01_5y) as dv01_5y,
    sum(dv01_10y) as dv01_10y,
    sum(dv01_30y) as dv01_30y,
    sum(dv01) as dv01,
    weighted_avg(effective_duration, income_value) as effective_duration,
    weighted_avg(effective_convexity, income_value) as effective_convexity,
from latest
group by carrier
order by carrier
-- {% endcall %}
