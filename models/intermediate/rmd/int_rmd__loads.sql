{{ config(materialized='table') }}

-- depends_on: {{ ref('int_audit__rmd') }}

{{ loads_of(ref('int_rmd__load_parts')) }}
