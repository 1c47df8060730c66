{{ in_group('reserves') }}

-- The 2013 paper's sample contract at issue, with and without its income benefit.
with audit_rows as (
    select distinct
        'ag33' as basis_name,
        product_code as contract_id,
        product_code,
        '2013-01-01' as issue_date,
        '1958-01-01' as birth_date,
        'F' as gender,
        '100000' as account_value,
        '100000' as benefit_base,
    from {{ ref('income_value', 'audit_ag33_figures') }}
),

trimmed as (
    {{ book_and_audit(
        supplied_book('deferred_annuities', reserve_columns(), 'sample_deferred_annuities'),
        reserve_columns(),
        'audit_rows',
    ) }}
)

select * from trimmed
