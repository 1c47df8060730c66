{{ config(enabled=builds('rmd'), materialized='table') }}

{{ load_parts(
    'rmd',
    ref('income_value', 'int_rmd__rows'),
    amount='0',
    looks_like_a_contract='birth_date is not null or benefit_type is not null',
) }}
