-- {% call income_value.analysis('industry') %}
-- The whole market beside the loaded books, at the latest date. It needs an industry table.
with latest as (
    select * from marts.fct_market_estimates
    qualify valuation_date = max(valuation_date) over ()
)

select
    dimension,
    segment,
    income_value,
    estimated_value,
    coverage,
    if(dimension = 'all', assumption, null) as assumption,
from latest
where dimension in ('all', 'age_band', 'gender', 'lives', 'premium_band')
order by dimension != 'all', dimension, segment
-- {% endcall %}
