{{ config(materialized='table') }}

with loads as (
    {{ gathered(
        'int_restated_books', {'subject': 'varchar', 'valuation_date': 'date', 'carrier': 'varchar'}
    ) }}
)

select
    subject,
    valuation_date,
    carrier,
from loads
