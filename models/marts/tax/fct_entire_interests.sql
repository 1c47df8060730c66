{{ config(materialized=large_mart()) }}

-- depends_on: {{ ref('int_rmd__loads') }}

with interests as (
    select
        valuation_date,
        carrier,
        contract_id,
        distributor,
        age,
        cast(account_value as decimal(18, 2)) as account_value,
        additional_benefits_apv,
        exclusion,
        exclusion_reason,
        entire_interest,
        distribution_year,
        first_distribution_year,
        divisor_table,
        if(distribution_year >= first_distribution_year, divisor, null) as divisor,
        cast(
            if(distribution_year >= first_distribution_year, entire_interest / divisor, 0)
            as decimal(18, 2)
        ) as required_distribution,
        cast(projected.pv_benefits as decimal(18, 2)) as benefits_pv,
        cast(projected.pv_fees as decimal(18, 2)) as fees_pv,
        approach,
        seriatim_apv,
        factor_apv,
        doubts as warnings,
        source_file,
        source_row,
    from {{ ref('int_rmd__interests') }}
    where basis_name = 'book'
)

{{ stamped('interests') }}
