{{ config(materialized='table') }}

with parts as (
    {{ load_parts(
        'income_value',
        rows_taken(),
        amount='income_value',
        looks_like_a_contract='payout_option is not null or payment_start_date is not null '
            ~ 'or reported_value is not null',
        is_received="status = 'received'",
    ) }}
)

select
    *,
    sum(contracts_valued) over by_file = 0 and sum(rows_received) over by_file > 0
        as has_only_values,
from parts
window by_file as (partition by valuation_date, source_file)
