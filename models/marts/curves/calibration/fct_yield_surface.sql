{{ in_group('calibration') }}

{{ waits_for('int_run__calibration') }}

with cells as (
    select * exclude (margin_pct, spreads_fitted)
    from {{ ref('income_value', 'int_calibration__fitted') }}
    where gender is not null
)

{{ with_run_id('cells') }}
