{{ config(materialized='table') }}

-- Every mart of the book waits for this model, and so for the audit's test and the book's records.
-- depends_on: {{ ref('income_value', 'int_audit__income_values') }}
{{ waits_for('int_run__valuation', 'int_rejections__valuation') }}

with kept as (
    select * from {{ ref('income_value', 'int_kept_rows') }}
),

valued as (
    select
        valuation_date,
        carrier,
        contract_id,
    from {{ ref('income_value', 'int_contracts__results') }}
    where income_value is not null
    union all
    select
        valuation_date,
        carrier,
        contract_id,
    from kept
    where mart = 'fct_income_values'
),

parts as (
    select
        valuation_date,
        load_carrier as carrier,
        contracts_valued,
        rows_rejected,
        amount,
    from {{ ref('income_value', 'int_load_parts') }}
    union all by name
    select
        valuation_date,
        carrier,
        count(*) filter (where mart = 'fct_income_values') as contracts_valued,
        count(*) filter (where mart = 'rejected_contracts') as rows_rejected,
        sum(income_value) as amount,
    from kept
    group by all
    union all by name
    select
        reported.valuation_date,
        reported.carrier,
        count(*) as contracts_reported,
        count(*) - count(valued.contract_id) as contracts_received,
        sum(reported.reported_value) filter (where valued.contract_id is null) as received_value,
    from {{ ref('income_value', 'int_reported_values') }} as reported
    left join valued
        on
            reported.valuation_date = valued.valuation_date
            and reported.carrier = valued.carrier
            and reported.contract_id = valued.contract_id
    where {{ has_rows(ref('income_value', 'int_reported_values'), 'true') }}
    group by all
),

loads as (
    select
        valuation_date,
        carrier,
        {% for count in [
            'contracts_valued', 'rows_rejected', 'contracts_reported', 'contracts_received'
        ] %}
            cast(coalesce(sum({{ count }}), 0) as bigint) as {{ count }},
        {% endfor %}
        cast(sum(amount) as decimal(18, 2)) as income_value,
        cast(coalesce(sum(received_value), 0) as decimal(18, 2)) as received_value,
    from parts
    group by all
)

select
    'income_value' as subject,
    *,
    contracts_valued + rows_rejected + contracts_received as rows_read,
from loads
