{{ config(enabled=builds('rmd'), tags=['rmd']) }}

with rejected as (
    {{ rejected_rows(
        'rmd',
        ref('income_value', 'int_rmd__rows'),
        ref('income_value', 'int_rmd__load_parts'),
        ['distributor', 'owner_id'],
    ) }}
)

{{ stamped('rejected') }}
