{{ in_group('reserves') }}
{{ config(materialized='table') }}

-- depends_on: {{ ref('income_value', 'int_audit__ag33') }}
{{ waits_for('int_run__reserves', 'int_rejections__reserves') }}

select distinct
    subject,
    valuation_date,
    load_carrier as carrier,
from {{ ref('income_value', 'int_reserves__load_parts') }}
