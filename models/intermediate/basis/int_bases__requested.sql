with settings as (
    select * from {{ ref('income_value', 'stg_settings') }}
),

audit_cases as (
    select * from {{ ref('income_value', 'stg_audit_cases') }}
),

curves as (
    select * from {{ ref('income_value', 'stg_yield_curves') }}
),

mortality_tables as (
    {{ assumption('mortality_tables') }}
),

strengths as (
    {{ assumption('improvement_strengths') }}
),

standard as (
    select
        'A2000' as mortality_table,
        'G' as improvement_scale,
        'completed_months' as age_rule,
        7 as max_curve_age_days,
),

users_curves as (
    select if(bool_or(curve_set = 'supplied'), 'supplied', 'seed') as curve_set
    from curves
),

book as (
    select
        'book' as basis_name,
        {{ book_date() }} as valuation_date,
        users_curves.curve_set,
        settings.max_curve_age_days,
        case
            when mortality_tables.mortality_table is not null then settings.mortality_table
            else {{ refuse(
                "'There is no mortality table ', settings.mortality_table, '. Choose from ', "
                ~ "(select string_agg(t.mortality_table, ', ') from mortality_tables as t), "
                ~ "'. A file goes with --mortality.'"
            ) }}
        end as mortality_table,
        case
            when settings.improvement_scale is null then mortality_tables.usual_scale
            when settings.improvement_scale in (select strengths.improvement_scale from strengths)
                then settings.improvement_scale
            else {{ refuse(
                "'There is no improvement scale ', settings.improvement_scale, '. Choose from ', "
                ~ "(select string_agg(improvement_scale, ', ') from strengths where gender = 'M'), '.'"
            ) }}
        end as improvement_scale,
        case
            when settings.age_rule in ('completed_months', 'last_birthday', 'nearest_birthday')
                then settings.age_rule
            else {{ refuse(
                "'There is no age rule ', settings.age_rule, "
                ~ "'. Choose from completed_months, last_birthday, nearest_birthday.'"
            ) }}
        end as age_rule,
    from settings
    cross join users_curves
    left join mortality_tables on settings.mortality_table = mortality_tables.mortality_table
),

-- An audit table holds for the standard basis on its own day's curve, whatever the book uses.
audits as (
    select distinct
        audit_cases.basis_name,
        audit_cases.curve_date as valuation_date,
        if(audit_cases.audit = 'appendix_e', 'seed', users_curves.curve_set) as curve_set,
        0 as max_curve_age_days,
        standard.mortality_table,
        standard.improvement_scale,
        standard.age_rule,
    from audit_cases
    cross join users_curves
    cross join standard
),

revalued_days as (
    {{ supplied('revalued_days', ['valuation_date']) }}
),

other_dates as (
    select
        concat('day ', valuation_date) as basis_name,
        cast(valuation_date as date) as valuation_date,
    from revalued_days
    union distinct
    select
        basis_name,
        valuation_date,
    from {{ book_runs() }}
    where basis_name != 'book'
),

requested as (
    select * from book
    union all
    select * from audits
    union all
    select
        other_dates.*,
        book.* exclude (basis_name, valuation_date), -- noqa: RF02
    from book
    cross join other_dates
),

compared as (
    select
        requested.*,
        requested.basis_name in (select audits.basis_name from audits) as is_audit,
        requested.mortality_table = standard.mortality_table
        and requested.improvement_scale = standard.improvement_scale as has_standard_mortality,
        standard.max_curve_age_days as standard_curve_age_days,
    from requested
    cross join standard
)

select * from compared
