select year_end.*
from {{ ref('income_value', 'fct_year_end_values') }} as year_end
semi join {{ unlinked('int_restated_dates') }} as dates
    on year_end.valuation_date = dates.valuation_date and dates.mart_group = 'statements'
left join {{ unlinked('int_holdings') }} as valued
    on
        year_end.valuation_date = valued.valuation_date
        and year_end.carrier = valued.carrier
        and year_end.contract_id = valued.contract_id
        and valued.standing = 'valued'
where year_end.fair_market_value is distinct from valued.income_value
