{{ config(materialized='table') }}

-- Each basis's table, with every age improved by its scale to the valuation year.
with projected as (
    {{ project_mortality(ref('income_value', 'int_bases')) }}
)

select
    basis_name,
    gender,
    age,
    base_rate,
    improvement_rate,
    projected_rate,
from projected
