{{ in_group('distributions') }}

-- depends_on: {{ ref('income_value', 'int_restated_dates') }}

select
    valuation_date,
    owner_id,
    item_number,
    item_name,
    kind,
    carrier,
    contract_id,
    tax_type,
    treatment,
    fair_market_value,
    payment_on_date,
    counted_value,
    payments,
    valuation_method,
    note,
from {{ ref('income_value', 'int_tax__items') }}
