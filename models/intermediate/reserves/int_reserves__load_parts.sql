{{ in_group('reserves') }}
{{ config(materialized='table') }}

with book as (
    select * from {{ ref('income_value', 'int_reserves__contracts') }}
    where basis_name = 'book'
),

parts as (
    {{ load_parts(
        'reserves',
        'book',
        amount='0',
        looks_like_a_contract='issue_date is not null or product_code is not null',
    ) }}
)

select * from parts
