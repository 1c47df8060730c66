{# Ephemeral, since a view that calls a UDF fails in any other client. #}
{{ config(materialized='ephemeral') }}

with handles as materialized (
    select
        basis_name,
        product_code,
        mortality_table,
        any_value(reserve_basis(rate_tables)) as basis_handle,
    from {{ ref('int_reserves__bases') }}
    group by all
)

select
    contracts.*,
    handles.basis_handle,
from {{ ref('int_reserves__contracts') }} as contracts
inner join handles
    on
        contracts.basis_name = handles.basis_name
        and contracts.product_code = handles.product_code
        and contracts.mortality_table = handles.mortality_table
where contracts.reasons is null
