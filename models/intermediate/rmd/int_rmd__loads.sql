{{ in_group('rmd') }}
{{ config(materialized='table') }}

-- depends_on: {{ ref('income_value', 'int_audit__rmd') }}
{{ waits_for('int_run__rmd', 'int_rejections__rmd') }}

select distinct
    subject,
    valuation_date,
    load_carrier as carrier,
from {{ ref('income_value', 'int_rmd__load_parts') }}
