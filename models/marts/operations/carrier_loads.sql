with loads as (
    select * from {{ ref('int_loads') }}
),

settings as (
    select * from {{ ref('stg_settings') }}
),

stamped as (
    select
        loads.*,
        settings.run_id,
    from loads
    cross join settings
)

select * from stamped
