{{ config(materialized=large_mart()) }}

-- depends_on: {{ ref('income_value', 'int_loads') }}
-- depends_on: {{ ref('income_value', 'int_rejections__valuation') }}

-- The last mart of a load, so that whatever selects it gets the whole load.
{{ waits_for(
    'carrier_loads', 'load_replacements', 'fct_contract_terms', 'fct_reported_values',
    'fct_curve_monthly_rates', 'fct_projected_mortality', 'run_inputs', 'fct_corrections',
) }}

with valued as (
    select
        * exclude (
            reasons, pov_file_type, reported_value_date, {{ reported_amounts() | join(', ') }}
        ),
        {{ advisor_key() }} as advisor_key,
        {{ file_kind() }} as file_kind,
    from {{ ref('income_value', 'int_contracts__results') }}
    where income_value is not null
)

{{ with_run_id_of_date('valued') }}
union all by name
select * from {{ ref('income_value', 'int_kept_values') }}
