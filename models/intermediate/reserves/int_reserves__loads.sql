{{ config(enabled=builds('reserves'), materialized='table') }}

-- depends_on: {{ ref('income_value', 'int_audit__ag33') }}
{{ waits_for('int_run__reserves', 'int_rejections__reserves') }}

{{ loads_of(ref('income_value', 'int_reserves__load_parts')) }}
