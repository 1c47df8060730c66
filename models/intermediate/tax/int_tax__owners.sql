{{ in_group('distributions') }}
{{ config(materialized='table') }}

with owners as (
    select
        valuation_date,
        owner_id,
        min(birth_date) as birth_date,
        min(spouse_years_younger) as spouse_years_younger,
    from {{ ref('income_value', 'int_tax__accounts') }}
    where owner_id is not null
    group by all
)

select
    *,
    cast({{ first_distribution_year('owners.birth_date') }} as integer) as first_distribution_year,
from owners
