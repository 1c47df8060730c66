with loads as (
    select * exclude (subject) from {{ ref('income_value', 'int_loads') }}
)

{{ with_run_id_of_date('loads') }}
