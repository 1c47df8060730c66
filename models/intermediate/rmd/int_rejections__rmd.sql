{{ in_group('rmd') }}

with rejected as (
    {{ rejected_rows(
        'rmd',
        ref('income_value', 'int_rmd__rows'),
        ref('income_value', 'int_rmd__load_parts'),
        ['distributor', 'owner_id'],
    ) }}
)

select
    rejected.*,
    this_run.run_id,
from rejected
cross join {{ ref('income_value', 'stg_settings') }} as this_run
