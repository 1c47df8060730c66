{{ config(materialized='table') }}

{{ load_parts(
    'income_value',
    ref('int_contracts__results'),
    amount='income_value',
    looks_like_a_contract='payout_option is not null or payment_start_date is not null',
) }}
