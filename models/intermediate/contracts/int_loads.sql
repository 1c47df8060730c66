{{ config(materialized='table') }}

-- Every mart of the book waits for this model, and so for the audit's test.
-- depends_on: {{ ref('int_audit__income_values') }}

with parts as (
    select * from {{ ref('int_load_parts') }}
),

loads as (
    select
        valuation_date,
        load_carrier as carrier,
        cast(sum(rows_read) as bigint) as rows_read,
        cast(sum(contracts_valued) as bigint) as contracts_valued,
        cast(sum(rows_rejected) as bigint) as rows_rejected,
        cast(sum(amount) as decimal(18, 2)) as income_value,
    from parts
    group by all
)

select * from loads
