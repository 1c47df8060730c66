{{ config(materialized='table') }}

with loads as (
    select * from {{ no_rows_of('rejected_contracts') }}
    {{ union_each_subject('int_restated_books') }}
)

select
    subject,
    valuation_date,
    carrier,
from loads
