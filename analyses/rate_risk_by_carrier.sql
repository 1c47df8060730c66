-- {% call income_value.analysis('shocks') %}
-- Each carrier's effective duration, from the shocks of 100 basis points either way.
select
    valuation_date,
    carrier,
    100 * sum(if(shock = 'rates down 100 bp', value_change, -value_change))
    / sum(income_value) as effective_duration,
from marts.fct_value_shocks
where shock like 'rates%'
group by valuation_date, carrier
order by valuation_date, carrier
-- {% endcall %}
