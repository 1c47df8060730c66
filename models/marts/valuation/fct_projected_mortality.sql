with mortality as (
    select * from {{ ref('int_projected_mortality') }}
),

settings as (
    select * from {{ ref('stg_settings') }}
),

used as (
    select
        settings.run_id,
        mortality.gender,
        mortality.age,
        mortality.base_rate,
        mortality.improvement_rate,
        mortality.projected_rate,
    from mortality
    cross join settings
    where mortality.basis_name = 'book'
)

select * from used
