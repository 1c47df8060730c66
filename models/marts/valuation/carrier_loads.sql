with loads as (
    select * exclude (subject) from {{ ref('income_value', 'int_loads') }}
)

{{ stamped_by_date('loads') }}
