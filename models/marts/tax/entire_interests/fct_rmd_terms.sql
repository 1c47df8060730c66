{{ in_group('rmd') }}
{{ config(materialized=large_mart()) }}

-- depends_on: {{ ref('income_value', 'int_rmd__loads') }}

select
    valuation_date,
    carrier,
    contract_id,
    terms,
    riders,
    beneficiary_terms,
from {{ ref('income_value', 'int_rmd__contracts') }}
where basis_name = 'book' and projected is not null
