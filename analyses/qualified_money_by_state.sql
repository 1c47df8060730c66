-- {% call income_value.analysis('sizing') %}
-- Where the IRA money is, at the latest date. Segments add up in any combination.
with latest as (
    select * from marts.fct_market_segments
    qualify valuation_date = max(valuation_date) over ()
)

select
    state,
    age_band,
    sum(income_value) as income_value,
from latest
where fund_type like '%IRA'
group by state, age_band
order by income_value desc
-- {% endcall %}
