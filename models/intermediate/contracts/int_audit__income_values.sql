{{ config(tags=['valuation', 'audit']) }}

with audit_cases as (
    select * from {{ ref('stg_audit_cases') }}
),

contracts as (
    select * from {{ ref('int_contracts__valued') }}
),

compared as (
    select
        audit_cases.audit,
        audit_cases.case_id,
        cast(audit_cases.published_value as decimal(24, 8)) as expected,
        cast(contracts.income_value as decimal(24, 8)) as actual,
        cast(0 as decimal(24, 8)) as tolerance,
    from audit_cases
    left join contracts
        on
            audit_cases.basis_name = contracts.basis_name
            and audit_cases.case_id = contracts.contract_id
)

select * from compared
