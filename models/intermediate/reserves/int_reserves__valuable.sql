{{ in_group('reserves') }}

{# Ephemeral, since a view that calls a UDF fails in any other client. #}
{{ config(materialized='ephemeral') }}

with handles as materialized (
    select
        basis_name,
        product_code,
        mortality_table,
        any_value(
            reserve_basis(
                struct_concat(rate_tables, purchase_rates, struct_pack(joint_payout_rates))
            )
        ) as basis_handle,
    from {{ ref('income_value', 'int_reserves__bases') }}
    group by all
)

select
    contracts.*,
    struct_concat(contracts.terms, contracts.more_terms, contracts.rider_terms) as all_terms,
    handles.basis_handle,
from {{ ref('income_value', 'int_reserves__contracts') }} as contracts
inner join handles
    on
        contracts.basis_name = handles.basis_name
        and contracts.product_code = handles.product_code
        and contracts.mortality_table = handles.mortality_table
where contracts.reasons is null
