-- depends_on: {{ ref('int_loads') }}

with results as (
    select * from {{ ref('int_contracts__results') }}
),

settings as (
    select * from {{ ref('stg_settings') }}
),

rejected as (
    select
        results.valuation_date,
        results.carrier,
        results.contract_id,
        results.source_file,
        results.source_row,
        results.reasons,
        results.distributor,
        results.advisor_id,
        results.household_id,
        settings.run_id,
    from results
    cross join settings
    where results.reasons is not null
)

select * from rejected
