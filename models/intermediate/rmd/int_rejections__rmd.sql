{{ in_group('rmd') }}

with rejected as (
    {{ rejected_rows(
        'rmd',
        ref('income_value', 'int_rmd__rows'),
        ref('income_value', 'int_rmd__load_parts'),
        ['distributor', 'owner_id'],
    ) }}
)

{{ with_run_id('rejected') }}
