{{ in_group('rates') }}
{{ config(tags=['audit']) }}

with printed as (
    select
        *,
        0.10 as tolerance_pct,
    from {{ ref('income_value', 'adequacy_results') }}
    union all by name
    select
        case_id,
        'falling' as rate_trend,
        published_rate_pct,
        published_deficiency_pct,
        true as is_audited,
        0.05 as tolerance_pct,
    from {{ ref('income_value', 'adequacy_cases') }}
),

solved as (
    select * from {{ ref('income_value', 'fct_interest_adequacy') }}
),

compared as (
    select
        printed.case_id,
        printed.rate_trend,
        printed.published_rate_pct,
        cast(solved.valuation_rate_pct as decimal(18, 8)) as computed_rate_pct,
        cast(computed_rate_pct - printed.published_rate_pct as decimal(18, 8)) as difference_pct,
        cast(printed.tolerance_pct as decimal(18, 8)) as tolerance_pct,
        case
            when computed_rate_pct is null then 'not_modelled'
            when abs(difference_pct) <= printed.tolerance_pct then 'reproduced'
            else 'not_reproduced'
        end as outcome,
        printed.is_audited,
        solved.fitted_projection_years,
        printed.published_deficiency_pct,
        cast(solved.average_deficiency_pct as decimal(18, 8)) as computed_deficiency_pct,
    from printed
    left join solved
        on printed.case_id = solved.case_id and printed.rate_trend = solved.rate_trend
)

select * from compared
