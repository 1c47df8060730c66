{{ in_group('reserves') }}
{{ config(materialized='table') }}

with bases as (
    select
        'book' as basis_name,
        valuation_date,
        statutory_table,
    from {{ ref('income_value', 'stg_settings') }}
    union all
    select
        'ag33' as basis_name,
        date '2013-01-01' as valuation_date,
        'A2000' as statutory_table,
),

tabulated as (
    {{ statutory_tables('bases') }}
)

select * from tabulated
