{{ config(enabled=builds('reserves')) }}

{{ typed_book(
    ref('income_value', 'base_deferred_annuities'),
    ref('income_value', 'stg_pov_codes'),
    reserve_columns(),
) }}
