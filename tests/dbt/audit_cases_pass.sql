{{ config(tags=['gate']) }}

select * from {{ ref('int_audit_results') }}
where not passed
