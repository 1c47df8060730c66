{{ in_group('aum') }}

with advisors as (
    select * exclude (owner_type, billable_value) rename (owner_key as advisor_id)
    from {{ ref('income_value', 'int_owner_totals') }}
    where owner_type = 'advisor' and {{ is_restated('aum') }}
)

select
    *,
    {{ advisor_key() }} as advisor_key,
from advisors
