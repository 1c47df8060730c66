-- {% call income_value.analysis('sizing') %}
-- The size of the market at each date, and how much of it the three largest carriers hold.
select
    valuation_date,
    sum(contracts_valued) as contracts,
    sum(income_value) as income_value,
    sum(annual_income) as annual_income,
    list_sum(max(carrier_share, 3)) as top_three_share,
from marts.fct_carrier_shares
where dimension = 'all'
group by valuation_date
order by valuation_date
-- {% endcall %}
