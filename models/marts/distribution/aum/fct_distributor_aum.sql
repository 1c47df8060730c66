{{ in_group('aum') }}

select * exclude (owner_type, owner_key, billable_value)
from {{ ref('income_value', 'int_owner_totals') }}
where owner_type = 'distributor' and {{ is_restated('aum') }}
