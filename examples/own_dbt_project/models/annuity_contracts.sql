-- Your own table, with the columns of docs/reference/input.md. Leave out what no contract needs.
select
    policy_no as contract_id,
    insurer as carrier,
    rep_code as advisor_id,
    'F' as payout_type,
    monthly_benefit as payment_amount,
    'MO' as payment_frequency,
    first_payment as payment_start_date,
    if(guarantee_years > 0, 'LC', 'LO') as payout_option,
    guarantee_years as certain_period,
    'S' as lives_type,
    born as primary_birth_date,
    sex as primary_gender,
from {{ ref('policies') }}
