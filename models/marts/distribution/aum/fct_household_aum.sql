{{ in_group('aum') }}

select * exclude (owner_type, billable_value) rename (owner_key as household_id)
from {{ ref('income_value', 'int_owner_totals') }}
where owner_type = 'household' and {{ is_restated('aum') }}
