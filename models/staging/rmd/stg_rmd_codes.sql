{{ config(enabled=builds('rmd', 'distributions')) }}

{{ code_spellings(ref('income_value', 'rmd_codes')) }}
