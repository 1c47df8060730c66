{{ config(materialized='table') }}

{% set way_out %}
    if(
        requested.curve_set = 'seed' and not requested.is_audit,
        ' Without the published curve, use Treasury''s rates, which `income-value download` '
        || 'fetches, and a spread. A spread of 0.55 was within 1% low and 7% high of CANNEX''s '
        || 'quotes of June 2025; `income-value calibrate` fits your own.',
        null
    )
{% endset %}

with requested as (
    select * from {{ ref('income_value', 'int_bases__requested') }}
),

settings as (
    select * from {{ ref('income_value', 'stg_settings') }}
),

curve_tenors as (
    select * from {{ ref('income_value', 'stg_yield_curves') }}
),

cpi_rates as (
    select * from {{ ref('income_value', 'stg_cpi_rates') }}
),

curves as (
    select
        curve_set,
        curve_date,
        min(curve_source) as curve_source,
        list(tenor_years order by tenor_years) = [1, 5, 10, 30]
        and count(treasury_rate_pct + spread_pct) = 4 as is_whole,
        string_agg(tenor_years, ', ' order by tenor_years)
        filter (where treasury_rate_pct + spread_pct is null) as blank_tenors,
    from curve_tenors
    group by all
),

-- An audit case has no increases, and goes with the book.
cpi_dates as (
    select
        requested.basis_name,
        if(requested.is_audit, book.valuation_date, requested.valuation_date) as on_date,
    from requested
    inner join requested as book on book.basis_name = 'book'
),

latest_cpi as (
    select
        cpi_dates.basis_name,
        cpi_dates.on_date,
        max(cpi_rates.cpi_month) as cpi_month,
        arg_max(cpi_rates.cpi_rate_pct, cpi_rates.cpi_month) as cpi_rate_pct,
    from cpi_dates
    cross join settings
    left join cpi_rates
        on
            settings.cpi_rate_pct is null
            and cpi_rates.cpi_rate_pct is not null
            and cpi_rates.cpi_month + to_months(1) + to_days(settings.cpi_release_day - 1)
            <= cpi_dates.on_date
            and date_diff('month', cpi_rates.cpi_month, cpi_dates.on_date)
            <= settings.max_cpi_age_months
    group by all
),

-- A book of reported values needs no curve. So where a run lacks one the seed's stands in, and
-- it is the first contract with terms that is refused.
dated as (
    select
        requested.*,
        case
            when curves.curve_date is null
                then concat(
                    'No ', requested.curve_set, ' curve is dated on or before ',
                    requested.valuation_date, '. Supply the curve for that date.', {{ way_out }}
                )
            when requested.valuation_date - curves.curve_date > requested.max_curve_age_days
                then concat(
                    'The latest ', requested.curve_set, ' curve on or before ',
                    requested.valuation_date, ' is dated ', curves.curve_date, ', ',
                    requested.valuation_date - curves.curve_date, ' days earlier: a gap. ',
                    if(
                        requested.is_audit,
                        'An audit table needs the curve of its own date.',
                        concat(
                            'Supply a newer curve, or allow more than ',
                            requested.max_curve_age_days, ' days with ',
                            settings.curve_age_option, '.', {{ way_out }}
                        )
                    )
                )
        end as curve_fault,
        {{ is_of_book('requested.basis_name') }} and settings.curve_can_wait as can_wait,
        if(curve_fault is null, requested.curve_set, 'seed') as set_taken,
        if(curve_fault is null, requested.valuation_date, date '9999-01-01') as taken_on,
    from requested
    asof left join curves
        on
            requested.curve_set = curves.curve_set
            and requested.valuation_date >= curves.curve_date
    cross join settings
),

resolved as (
    select
        requested.basis_name,
        requested.valuation_date,
        requested.set_taken as curve_set,
        requested.curve_fault,
        case
            when requested.curve_fault is not null and not requested.can_wait
                then {{ refuse('requested.curve_fault') }}
            when not curves.is_whole
                then {{ refuse(
                    "'The curve of ', curves.curve_date, ' must have one Treasury rate and "
                    ~ "one spread at each of 1, 5, 10 and 30 years.', "
                    ~ "' Missing tenor: ' || curves.blank_tenors || '.'"
                ) }}
            else curves.curve_date
        end as curve_date,
        curves.curve_source,
        requested.mortality_table,
        requested.improvement_scale,
        cast(year(requested.valuation_date) as integer) as projection_year,
        requested.age_rule,
        case
            when settings.cpi_rate_pct is not null then settings.cpi_rate_pct
            when abs(latest_cpi.cpi_rate_pct) > 25
                then {{ refuse(
                    "'The CPI file gives a 12-month change of ', round(latest_cpi.cpi_rate_pct), "
                    ~ "'% for ', strftime(latest_cpi.cpi_month, '%B %Y'), '. Is it the index?'"
                ) }}
            when
                latest_cpi.cpi_month is null
                and (select bool_or(cpi_rates.is_supplied) from cpi_rates)
                then {{ refuse(
                    "'The CPI file has a gap: it gives no 12-month change for the ', "
                    ~ "settings.max_cpi_age_months, ' months before ', latest_cpi.on_date, '.'"
                ) }}
            else latest_cpi.cpi_rate_pct
        end as cpi_rate_pct,
        latest_cpi.cpi_month,
        requested.has_standard_mortality
        and curves.curve_source = 'published'
        and requested.valuation_date - curves.curve_date
        <= requested.standard_curve_age_days as is_standard_basis,
    from dated as requested
    asof left join curves
        on
            requested.set_taken = curves.curve_set
            and requested.taken_on >= curves.curve_date
    cross join settings
    inner join latest_cpi on requested.basis_name = latest_cpi.basis_name
)

select * from resolved
