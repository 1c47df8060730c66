{{ in_group('rmd') }}
{{ config(materialized='table', tags=['audit']) }}

with figures as (
    select * from {{ ref('income_value', 'audit_rmd_figures') }}
),

interests as (
    select * from {{ ref('income_value', 'int_rmd__interests') }}
    where basis_name != 'book'
),

bases as materialized (
    select
        basis_name,
        rmd_basis(mortality, divisors) as basis_handle,
    from {{ ref('income_value', 'int_rmd__bases') }}
),

years as (
    select
        contracts.basis_name,
        additional_benefits_by_year(bases.basis_handle, contracts.terms, contracts.riders)
            as by_year,
    from {{ ref('income_value', 'int_rmd__contracts') }} as contracts
    inner join bases on contracts.basis_name = bases.basis_name
    where contracts.basis_name != 'book' and contracts.projected is not null
),

compared as (
    select
        if(figures.projection_year is null, 'rmd', 'rmd_by_year') as audit,
        concat(
            figures.case_id, ' ', figures.measure, ' year ' || figures.projection_year,
            if(figures.is_corrected, ' (corrected)', '')
        ) as case_id,
        case figures.measure
            when 'apv' then interests.additional_benefits_apv
            when 'exclusion_applies' then if(interests.exclusion = 'none', 0, 1)
            when 'final_account_value' then years.by_year[-1].closing_account
            {% for measure in ['pv_benefits', 'pv_fees'] %}
                when '{{ measure }}'
                    then if(
                        figures.projection_year is null,
                        interests.projected.{{ measure }},
                        years.by_year[figures.projection_year].{{ measure }}
                    )
            {% endfor %}
        end as computed,
        figures.expected,
        figures.tolerance,
    from figures
    left join interests on figures.case_id = interests.basis_name
    left join years on figures.case_id = years.basis_name
)

select
    audit,
    case_id,
    {{ audit_figures('expected', 'computed', 'tolerance') }},
from compared
