select
    valuation_date,
    advisor_id as rep_code,
    sum(income_value) as income_value,
from {{ ref('income_value', 'fct_income_values') }}
group by all
