{{ config(materialized='table') }}

{% set types = {
    'valuation_date': 'date',
    'mortality_table': 'varchar',
    'improvement_scale': 'varchar',
    'age_rule': 'varchar',
    'cpi_rate_pct': 'decimal(18, 8)',
    'max_curve_age_days': 'integer',
    'cpi_release_day': 'integer',
    'max_cpi_age_months': 'integer',
    'ten_year_rate_pct': 'decimal(18, 8)',
    'illustrated_certain_years': 'integer',
    'calibration_method': 'varchar',
    'quotes_dropped': 'integer',
    'quotes_averaged': 'integer',
    'rmd_date': 'date',
    'rmd_approach': 'varchar',
    'rmd_factor_sample': 'integer',
    'dollar_for_dollar': 'varchar',
    'interpretation': 'integer',
    'waiver_approach': 'varchar',
    'waiver_cutoff_year': 'integer',
    'rate_ties': 'varchar',
    'statutory_table': 'varchar',
    'statutory_rate_pct': 'decimal(18, 8)',
} %}
{# Quotes are fitted to the book's curve, so that one cannot stand in. #}
{% set curve_can_wait = not var('inputs_are_landed') and not var('quotes_relation', none) %}

with given as (
    select
        {{ setting('run_id', invocation_id) }} as run_id,
        {{ setting('product_version', none) }} as product_version,
        {{ setting('given_settings', none) }} as given_settings,
        cast({{ setting('adds_to_loads', false) }} as boolean) as adds_to_loads,
        cast({{ setting('curve_can_wait', curve_can_wait) }} as boolean) as curve_can_wait,
        {% for name, type in types.items() %}
            cast({{ setting(name, var(name, none)) }} as {{ type }}) as {{ name }},
        {% endfor %}
),

respelled as (
    select
        * replace (
            upper(mortality_table) as mortality_table,
            upper(statutory_table) as statutory_table,
            upper(waiver_approach) as waiver_approach,
            upper(improvement_scale) as improvement_scale,
            replace(lower(age_rule), '-', '_') as age_rule,
            replace(calibration_method, '-', '_') as calibration_method,
            replace(dollar_for_dollar, '-', '_') as dollar_for_dollar
        ),
    from given
)

select * from respelled
