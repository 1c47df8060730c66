{{ in_group('reserves') }}
{{ config(materialized='table', tags=['audit']) }}

with figures as (
    select * from {{ ref('income_value', 'audit_ag33_figures') }}
),

contracts as (
    select * from {{ ref('income_value', 'int_reserves__valuable') }}
    where basis_name = 'ag33'
),

-- The paper tests no free withdrawals.
at_issue as (
    select
        figures.*,
        contracts.basis_handle,
        struct_update(
            contracts.all_terms,
            interpretation := 4,
            waiver_approach := figures.waiver_approach,
            tests_free_withdrawals := false
        ) as terms,
    from figures
    left join contracts on figures.product_code = contracts.product_code
),

-- At later durations, its owner has started income in the year that was best at issue.
exercised as (
    select
        *,
        carvm_reserve(basis_handle, terms) as first_reserve,
    from at_issue
),

advanced as (
    select
        *,
        advance_contract(basis_handle, terms, duration, first_reserve.best_exercise_year) as later,
    from exercised
),

valued as (
    select
        *,
        carvm_reserve(
            basis_handle,
            struct_update(
                terms,
                years_elapsed := duration,
                account_value := later.account_value,
                benefit_base := later.benefit_base,
                annual_income := later.annual_income,
                income_start_year := first_reserve.best_exercise_year
            )
        ) as reserve,
    from advanced
),

compared as (
    select
        'ag33' as audit,
        concat(
            'table ', source_table, ' row ', source_row, ' ', measure, ' at ', duration,
            if(rests_on_stand_in, ' (stand-in)', '')
        ) as case_id,
        case measure
            when 'reserve_before_floor' then reserve.present_value
            when 'cash_value' then reserve.cash_value
            when 'glib_annual_payment' then reserve.best_annual_income
        end as computed,
        published_value,
        tolerance,
    from valued
)

select
    audit,
    case_id,
    {{ audit_figures('published_value', 'computed', 'tolerance') }},
from compared
