{{ in_group('reserves') }}

{{ waits_for('int_run__reserves') }}

with bases as (
    select distinct
        product_code,
        mortality_table,
        rate_tables,
        purchase_rates,
        joint_payout_rates,
    from {{ ref('income_value', 'int_reserves__bases') }}
    where basis_name = 'book'
)

{{ with_run_id('bases') }}
