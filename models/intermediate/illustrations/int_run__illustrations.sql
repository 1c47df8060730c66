{{ in_group('illustrations') }}

select
    'illustrations' as subject,
    valuation_date,
    count(*) as rows_read,
from {{ ref('income_value', 'stg_account_balances') }}
group by all
