{{ in_group('dimensions') }}

with codes as (
    select
        regexp_replace(code_list, '^frequency$', 'payment_frequency') as code_list,
        code,
        name as code_name,
    from {{ ref('income_value', 'pov_codes') }}
    union all
    select * from {{ ref('income_value', 'mart_codes') }}
)

select * from codes
union all
select distinct
    code_list,
    'unspecified' as code,
    'Unspecified' as code_name,
from codes
