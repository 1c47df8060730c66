{{ in_group('rates') }}
{{ config(materialized='ephemeral') }}

with cases as (
    select * from {{ ref('income_value', 'adequacy_contracts') }}
    union all by name
    select
        case_id,
        'income' as benefit,
        mortality_table,
        issue_age,
        issue_age as maturity_age,
        1 as first_premium,
        0 as renewal_premium,
        0 as preliminary_term_years,
        0 as lapse_pct,
        expense_pct,
        tax_pct,
    from {{ ref('income_value', 'adequacy_cases') }}
),

mortality as (
    select
        cases.case_id,
        list(rates.qx order by rates.age) as rates,
    from cases
    inner join {{ ref('income_value', 'adequacy_mortality') }} as rates
        on cases.mortality_table = rates.mortality_table and cases.issue_age <= rates.age
    group by cases.case_id
),

select_lapses as (
    select
        cases.case_id,
        list(rates.lapse_rate * cases.select_lapse_share_pct / 100 order by rates.policy_year)
            as rates,
    from cases
    inner join {{ ref('income_value', 'adequacy_lapses') }} as rates
        on cases.issue_age = rates.issue_age
    where cases.select_lapse_share_pct is not null
    group by cases.case_id
),

described as (
    select
        cases.case_id,
        struct_pack(
            mortality := mortality.rates,
            expense_rate := cases.expense_pct / 100,
            tax_rate := cases.tax_pct / 100,
            years_to_maturity := cases.maturity_age - cases.issue_age,
            death_benefit := cast(cases.benefit = 'death' as integer),
            maturity_value := cast(cases.benefit = 'cash' as integer),
            income := cast(cases.benefit = 'income' as integer),
            first_premium := cases.first_premium,
            renewal_premium := cases.renewal_premium,
            preliminary_term_years := cases.preliminary_term_years,
            lapses := list_append(select_lapses.rates, cases.lapse_pct / 100),
            projection_years := cases.projection_years
        ) as terms,
    from cases
    inner join mortality on cases.case_id = mortality.case_id
    left join select_lapses on cases.case_id = select_lapses.case_id
)

select * from described
