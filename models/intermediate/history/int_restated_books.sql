{{ config(materialized='table') }}

with parts as (
    {{ union_of_selected(
        ['int_load_parts', 'int_rmd__load_parts', 'int_reserves__load_parts'],
        {'subject': 'varchar', 'valuation_date': 'date', 'load_carrier': 'varchar'},
    ) }}
)

select distinct
    subject,
    valuation_date,
    load_carrier as carrier,
from parts
