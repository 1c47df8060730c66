{{ config(materialized='table') }}

-- Every mart of the book waits for this model, and so for the audit's test.
-- depends_on: {{ ref('int_audit__income_values') }}

with contracts as (
    select * from {{ ref('int_contracts__results') }}
),

-- A totals line or a torn row names no contract, and must not restate a carrier's whole book.
loads as (
    select
        valuation_date,
        carrier,
        count(*) as rows_read,
        count(income_value) as contracts_valued,
        count(reasons) as rows_rejected,
        cast(coalesce(sum(income_value), 0) as decimal(18, 2)) as income_value,
    from contracts
    where carrier is not null
    group by all
    having
        bool_or(
            contract_id is not null
            and (payout_option is not null or payment_start_date is not null)
        )
)

select * from loads
