{{ in_group('calibration') }}

{{ waits_for('int_run__calibration') }}

select
    scenarios.*,
    this_run.run_id,
from {{ ref('income_value', 'int_calibration__repriced') }} as scenarios
cross join {{ ref('income_value', 'stg_settings') }} as this_run
