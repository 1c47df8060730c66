{{ in_group('rates') }}
{{ config(tags=['reserves', 'payout-reserves', 'audit']) }}

select
    'rates_1979' as audit,
    printed.case_id,
    {{ audit_figures('printed.printed_rate_pct', 'rates.formula_rate_pct') }},
from {{ ref('income_value', 'audit_rates_1979') }} as printed
left join {{ ref('income_value', 'int_valuation_rates') }} as rates
    on printed.case_id = rates.basis_name and printed.product_class = rates.product_class
