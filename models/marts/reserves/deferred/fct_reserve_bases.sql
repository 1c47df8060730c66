with bases as (
    select distinct
        product_code,
        mortality_table,
        rate_tables,
    from {{ ref('int_reserves__bases') }}
    where basis_name = 'book'
)

{{ stamped('bases') }}
