{{ config(materialized='table') }}

with given as (
    select
        {{ setting('run_id', invocation_id) }} as run_id,
        {{ setting('product_version', none) }} as product_version,
        {{ setting('given_settings', none) }} as given_settings,
        {% for name in [
            'valuation_date', 'mortality_table', 'improvement_scale', 'age_rule',
            'cpi_rate_pct', 'max_curve_age_days', 'cpi_release_day',
            'max_cpi_age_months',
        ] %}
            {{ setting(name, var(name, none)) }} as {{ name }},
        {% endfor %}
),

typed as (
    select
        run_id,
        product_version,
        given_settings,
        cast(valuation_date as date) as valuation_date,
        upper(mortality_table) as mortality_table,
        upper(improvement_scale) as improvement_scale,
        replace(lower(age_rule), '-', '_') as age_rule,
        cast(cpi_rate_pct as decimal(18, 8)) as cpi_rate_pct,
        cast(max_curve_age_days as integer) as max_curve_age_days,
        cast(cpi_release_day as integer) as cpi_release_day,
        cast(max_cpi_age_months as integer) as max_cpi_age_months,
    from given
)

select * from typed
