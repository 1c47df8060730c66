{{ config(tags=['rmd']) }}

with rejected as (
    {{ rejected_rows('rmd', ref('int_rmd__rows'), ref('int_rmd__load_parts'), ['distributor']) }}
)

{{ stamped('rejected') }}
