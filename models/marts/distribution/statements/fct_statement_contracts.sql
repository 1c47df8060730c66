{{ in_group('statements') }}

-- depends_on: {{ ref('income_value', 'int_restated_dates') }}

with holdings as (
    select * from {{ ref('income_value', 'int_holdings') }}
    where {{ is_restated('statements') }} and contract_id is not null
),

contracts as (
    select * from {{ ref('income_value', 'int_history__contracts') }}
),

handles as materialized (
    {{ handles_for('statements') }}
),

-- A null handle skips the row.
scheduled as (
    select
        holdings.*,
        annuity_next_payment(
            handles.basis_handle,
            {{ terms_of('contracts') }},
            struct_pack(on_or_after := holdings.valuation_date)
        ) as next_payment,
    from holdings
    left join contracts
        on
            holdings.standing = 'valued'
            and holdings.loaded_on = contracts.valuation_date
            and holdings.carrier = contracts.carrier
            and holdings.contract_id = contracts.contract_id
    left join handles on contracts.run_id = handles.run_id
)

-- A contract that was sent twice is rejected twice, and listed once.
select distinct
    valuation_date,
    {{ or_unassigned('distributor') }} as distributor,
    {{ statement_household() }} as household_id,
    carrier,
    contract_id,
    {{ or_unassigned('advisor_id') }} as advisor_id,
    {{ advisor_key() }} as advisor_key,
    standing,
    income_value,
    annual_income,
    if(standing = 'valued', value_source, null) as value_source,
    if(standing = 'valued', valued_on, null) as valued_on,
    loaded_on,
    if(next_payment.amount > 0, valuation_date + cast(next_payment.days_ahead as integer), null)
        as next_payment_date,
    cast(nullif(next_payment.amount, 0) as decimal(18, 2)) as next_payment_amount,
    issue_date,
    is_billable,
from scheduled
