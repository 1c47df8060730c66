{{ in_group('statements') }}

-- depends_on: {{ ref('income_value', 'int_restated_dates') }}

select * from {{ ref('income_value', 'stg_other_assets') }}
where {{ is_restated('statements') }}
