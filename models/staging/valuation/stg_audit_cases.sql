with seeded as (
    select * from {{ ref('income_value', 'audit_valuations') }}
),

supplied as (
    {{ supplied('audit_valuations', [
        'curve_date', 'gender', 'age', 'certain_years', 'monthly_payment', 'income_value',
    ]) }}
),

both_tables as (
    select
        'appendix_e' as audit,
        *,
    from seeded
    union all by name
    select
        'supplied_table' as audit,
        cast(curve_date as date) as curve_date,
        gender,
        cast(age as integer) as age,
        cast(certain_years as integer) as certain_years,
        cast(monthly_payment as decimal(18, 2)) as monthly_payment,
        cast(income_value as decimal(18, 2)) as income_value,
    from supplied
),

named as (
    select
        audit,
        concat(curve_date, ' ', gender, age, ' certain ', certain_years) as case_id,
        concat(audit, ' ', curve_date) as basis_name,
        curve_date,
        gender,
        age,
        certain_years,
        monthly_payment,
        income_value as published_value,
    from both_tables
)

select * from named
