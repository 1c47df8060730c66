{{ waits_for('int_audit__income_values') }}

with counts as (
    {{ run_counts(
        ref('income_value', 'base_contracts'), ref('income_value', 'int_load_parts'), book_runs()
    ) }}
),

bases as (
    select * exclude (basis_name, curve_set, curve_fault)
    from {{ ref('income_value', 'int_bases') }}
    where {{ is_of_book() }} and curve_fault is null
),

totals as (
    select
        valuation_date,
        count(warnings) filter (where income_value is not null) as contracts_warned,
        count(*) filter (where status = 'passed_over') as rows_passed_over,
        cast(coalesce(sum(income_value), 0) as decimal(18, 2)) as income_value,
    from {{ ref('income_value', 'int_contracts__results') }}
    group by valuation_date
),

described as (
    select * -- noqa: RF02
    from counts
    inner join totals using (valuation_date) -- noqa: ST07
    left join bases using (valuation_date) -- noqa: ST07
)

{{ with_run_id_of_date('described') }}
