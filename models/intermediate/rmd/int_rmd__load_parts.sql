{{ in_group('rmd') }}
{{ config(materialized='table') }}

-- Counts by file and carrier. A row that is no contract joins its file's main carrier.
with parts as (
    {{ load_parts(
        'rmd',
        ref('income_value', 'int_rmd__rows'),
        amount='0',
        looks_like_a_contract='birth_date is not null or benefit_type is not null',
    ) }}
)

select * from parts
