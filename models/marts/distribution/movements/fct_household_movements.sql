{{ in_group('movements') }}

-- depends_on: {{ ref('income_value', 'int_restated_dates') }}

select * exclude (owner_type) rename (owner_key as household_id)
from {{ ref('income_value', 'int_movements__by_owner') }}
where owner_type = 'household'
