with results as (
    select * from {{ ref('int_audit_results') }}
),

settings as (
    select * from {{ ref('stg_settings') }}
),

stamped as (
    select
        results.*,
        settings.run_id,
    from results
    cross join settings
)

select * from stamped
