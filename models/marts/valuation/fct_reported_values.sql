{{ config(materialized=large_mart()) }}

-- depends_on: {{ ref('int_loads') }}

select * from {{ ref('int_reported_values') }}
