{% set corrected_rows = ref('income_value', 'base_contracts__corrected') %}

with corrected as not materialized (
    select * from {{ corrected_rows }}
    where {{ has_rows(corrected_rows, 'true') }}
)

select sent.*
from {{ ref('income_value', 'base_contracts__sent') }} as sent
anti join corrected
    on
        sent.basis_name = corrected.basis_name
        and sent.contract_id = corrected.contract_id
        and sent.carrier is not distinct from corrected.carrier
        and sent.row_fault is not distinct from corrected.row_fault

union all by name

select * from corrected
