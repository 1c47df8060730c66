{{ config(tags=['illustrations']) }}

select
    'illustrations' as subject,
    valuation_date,
    count(*) as rows_read,
from {{ ref('stg_account_balances') }}
group by all
