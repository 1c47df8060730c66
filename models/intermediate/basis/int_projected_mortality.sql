{{ config(materialized='table') }}

{{ project_mortality(ref('int_bases')) }}
