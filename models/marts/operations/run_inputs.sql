with files as (
    select * from {{ ref('stg_input_files') }}
),

settings as (
    select * from {{ ref('stg_settings') }}
),

stamped as (
    select distinct
        settings.run_id,
        files.*,
    from files
    cross join settings
)

select * from stamped
