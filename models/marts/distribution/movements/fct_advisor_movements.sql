{{ in_group('movements') }}

-- depends_on: {{ ref('income_value', 'int_restated_dates') }}

with advisors as (
    select * exclude (owner_type) rename (owner_key as advisor_id)
    from {{ ref('income_value', 'int_movements__by_owner') }}
    where owner_type = 'advisor'
)

select
    *,
    {{ advisor_key() }} as advisor_key,
from advisors
