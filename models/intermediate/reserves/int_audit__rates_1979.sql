{{ config(tags=['reserves', 'rates', 'payout-reserves', 'audit']) }}

select
    'rates_1979' as audit,
    printed.case_id,
    cast(printed.printed_rate_pct as decimal(24, 8)) as expected,
    cast(rates.formula_rate_pct as decimal(24, 8)) as actual,
    cast(0 as decimal(24, 8)) as tolerance,
from {{ ref('audit_rates_1979') }} as printed
left join {{ ref('int_valuation_rates') }} as rates
    on printed.case_id = rates.basis_name and printed.product_class = rates.product_class
