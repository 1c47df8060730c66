select year_end.*
from {{ ref('fct_year_end_values') }} as year_end
left join {{ ref('int_history__positions') }} as valued
    on
        year_end.valuation_date = valued.valuation_date
        and year_end.carrier = valued.carrier
        and year_end.contract_id = valued.contract_id
where year_end.fair_market_value is distinct from valued.income_value
