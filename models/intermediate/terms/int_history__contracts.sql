{{ in_group('statements', 'cash-flows', 'shocks', 'payout-reserves') }}

with valued as (
    select * from {{ ref('income_value', 'int_history__values') }}
),

terms as (
    select * from {{ ref('income_value', 'int_history__terms') }}
),

joined as (
    select
        terms.*,
        valued.run_id,
        valued.age_rule,
        valued.distributor,
        valued.advisor_id,
        valued.household_id,
        valued.issue_date,
        valued.income_value,
        valued.payments_to_date as paid_to_date,
        valued.is_payments_to_date_estimated,
    from terms
    inner join valued
        on
            terms.valuation_date = valued.valuation_date
            and terms.carrier = valued.carrier
            and terms.contract_id = valued.contract_id
)

select * from joined
