{{ in_group('rmd') }}
{{ config(materialized=large_mart()) }}

-- depends_on: {{ ref('income_value', 'int_rmd__loads') }}

{% set is_due = 'has_distributions and distribution_year >= first_distribution_year' %}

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
        if({{ is_due }}, divisor, null) as divisor,
        cast(if({{ is_due }}, entire_interest / divisor, 0) as decimal(18, 2))
            as required_distribution,
        cast(projected.pv_benefits as decimal(18, 2)) as benefits_pv,
        cast(projected.pv_fees as decimal(18, 2)) as fees_pv,
        approach,
        seriatim_apv,
        factor_apv,
        if(
            tax_type = 'inherited' and divisor_table != 'single_life',
            concat_ws('; ', doubts, 'it is inherited, but its distribution is an owner''s'),
            doubts
        ) as warnings,
        source_file,
        source_row,
        owner_id,
        fund_type,
        tax_type,
        cast(spouse_years_younger as integer) as spouse_years_younger,
    from {{ ref('income_value', 'int_rmd__interests') }}
    where basis_name = 'book'
)

{{ with_run_id('interests') }}
