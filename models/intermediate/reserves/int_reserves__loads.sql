{{ config(materialized='table') }}

-- depends_on: {{ ref('int_audit__ag33') }}

{{ loads_of(ref('int_reserves__load_parts')) }}
