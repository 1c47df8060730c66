{{ in_group('calibration') }}

{{ waits_for('int_run__calibration') }}

with curve as (
    select * exclude (gender, age) from {{ ref('income_value', 'int_calibration__fitted') }}
    where gender is null
)

{{ with_run_id('curve') }}
