with audit_rows as (
    select
        contract_id as basis_name,
        *,
    from {{ ref('audit_rmd_contracts') }}
),

trimmed as (
    {{ book_and_audit('rmd_benefits', rmd_columns(), 'sample_rmd_benefits', 'audit_rows') }}
)

select * from trimmed
