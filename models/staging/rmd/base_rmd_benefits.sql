{{ in_group('rmd') }}

with audit_rows as (
    select
        contract_id as basis_name,
        *,
    from {{ ref('income_value', 'audit_rmd_contracts') }}
),

trimmed as (
    {{ book_and_audit(
        supplied_book('rmd_benefits', rmd_columns(), 'sample_rmd_benefits'),
        rmd_columns(),
        'audit_rows',
    ) }}
)

select * from trimmed
