{{ in_group('comparison') }}
{{ config(tags=['audit']) }}

select
    scenarios.*,
    this_run.run_id,
from {{ ref('income_value', 'int_methodology__valued') }} as scenarios
cross join {{ ref('income_value', 'stg_settings') }} as this_run
