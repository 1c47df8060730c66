-- The audit cases are written as a carrier would send them.
with audit_rows as (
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
    from {{ ref('income_value', 'stg_audit_cases') }}
),

book as (
    {% if var('inputs_are_landed') %}
        select * from {{ supplied_book('contracts', contract_columns()) }}
    {% else %}
        select
            books.basis_name,
            deliveries.*,
        from {{ ref('income_value', 'base_deliveries') }} as deliveries
        inner join {{ book_runs() }} as books on deliveries.valuation_date = books.valuation_date
    {% endif %}
),

trimmed as (
    {{ book_and_audit('book', contract_columns(), 'audit_rows') }}
)

select * from trimmed
