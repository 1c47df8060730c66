{{ config(materialized='table') }}

-- Every mart of the book waits for this model, and so for the audit's test.
-- depends_on: {{ ref('int_audit__income_values') }}

with parts as (
    select
        valuation_date,
        load_carrier as carrier,
        contracts_valued,
        rows_rejected,
        amount,
    from {{ ref('int_load_parts') }}
    {{ and_those_added_to(
        'fct_income_values', 'valuation_date, carrier, 1 as contracts_valued, income_value as amount'
    ) }}
    {{ and_those_added_to('rejected_contracts', 'valuation_date, carrier, 1 as rows_rejected') }}
),

loads as (
    select
        valuation_date,
        carrier,
        cast(sum(contracts_valued) + sum(rows_rejected) as bigint) as rows_read,
        cast(sum(contracts_valued) as bigint) as contracts_valued,
        cast(sum(rows_rejected) as bigint) as rows_rejected,
        cast(sum(amount) as decimal(18, 2)) as income_value,
    from parts
    group by all
)

select * from loads
