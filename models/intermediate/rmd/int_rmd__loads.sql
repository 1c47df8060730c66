{{ config(enabled=builds('rmd'), materialized='table') }}

-- depends_on: {{ ref('income_value', 'int_audit__rmd') }}
{{ waits_for('int_run__rmd', 'int_rejections__rmd') }}

{{ loads_of(ref('income_value', 'int_rmd__load_parts')) }}
