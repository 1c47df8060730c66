{{ config(materialized=large_mart()) }}

-- depends_on: {{ ref('int_loads') }}

with results as (
    select * from {{ ref('int_contracts__results') }}
),

settings as (
    select * from {{ ref('stg_settings') }}
),

valued as (
    select
        results.* exclude (reasons), -- noqa: RF02
        settings.run_id,
    from results
    cross join settings
    where results.reasons is null
)

select * from valued
