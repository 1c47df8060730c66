{{ config(materialized='table') }}

{{ load_parts(
    'rmd',
    ref('int_rmd__rows'),
    amount='0',
    looks_like_a_contract='birth_date is not null or benefit_type is not null',
) }}
