{{ config(materialized='table') }}

{{ project_mortality(ref('income_value', 'int_bases')) }}
