with book as (
    {{ supplied(
        'contracts',
        contract_columns('all') + ['source_file', 'source_row', 'row_fault', 'record_fault'],
        default_seed='sample_contracts',
    ) }}
),

audit_cases as (
    select * from {{ ref('stg_audit_cases') }}
),

-- The audit cases are written as a carrier would send them, so that they meet every rule
-- that the book does.
book_and_audit as (
    select
        'book' as basis_name,
        {% for column in contract_columns('all') %}
            {{ column }},
        {% endfor %}
        source_file,
        source_row,
        row_fault,
        record_fault,
    from book
    union all by name
    select
        basis_name,
        case_id as contract_id,
        'F' as payout_type,
        cast(monthly_payment as varchar) as payment_amount,
        'MO' as payment_frequency,
        cast(curve_date as varchar) as payment_start_date,
        case when certain_years > 0 then 'LC' else 'LO' end as payout_option,
        'S' as lives_type,
        strftime(curve_date - to_years(age), '%Y-%m-%d') as primary_birth_date,
        gender as primary_gender,
        cast(certain_years as varchar) as certain_period,
    from audit_cases
),

trimmed as (
    select
        basis_name,
        source_file,
        cast(source_row as bigint) as source_row,
        row_fault,
        record_fault,
        {% for column in contract_columns('all') %}
            nullif(trim({{ column }}), '') as {{ column }},
        {% endfor %}
    from book_and_audit
)

select * from trimmed
