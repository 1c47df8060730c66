{{ in_group('reserves') }}

with book as (
    select * from {{ ref('income_value', 'int_reserves__contracts') }}
    where basis_name = 'book'
),

rejected as (
    {{ rejected_rows(
        'reserves', 'book', ref('income_value', 'int_reserves__load_parts'), ['distributor']
    ) }}
)

{{ with_run_id('rejected') }}
