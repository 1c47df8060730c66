{{ config(tags=['audit']) }}

with audit_cases as (
    select * from {{ ref('income_value', 'stg_audit_cases') }}
),

contracts as (
    select * from {{ ref('income_value', 'int_contracts__valued') }}
),

compared as (
    select
        audit_cases.audit,
        audit_cases.case_id,
        {{ audit_figures('audit_cases.published_value', 'contracts.income_value') }},
    from audit_cases
    left join contracts
        on
            audit_cases.basis_name = contracts.basis_name
            and audit_cases.case_id = contracts.contract_id
)

select * from compared
