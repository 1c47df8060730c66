{{ config(enabled=builds('rmd')) }}

{{ typed_book(
    ref('income_value', 'base_rmd_benefits'), ref('income_value', 'stg_rmd_codes'), rmd_columns()
) }}
