{{ in_group('rates') }}
{{ config(tags=['audit']) }}

-- The seeds name the cases, so one that drifts out of tolerance fails and does not just drop out.
with rates as (
    select * from {{ ref('income_value', 'fct_adequacy_comparison') }}
    where is_audited
),

immediate_annuities as (
    select
        cases.case_id,
        unnest(['weight', 'deficiency']) as measure,
        unnest([cases.published_weight, cases.published_deficiency_pct]) as expected,
        unnest([solved.weighting_factor, solved.average_deficiency_pct]) as actual,
        unnest([0.01, 0.02]) as tolerance,
    from {{ ref('income_value', 'adequacy_cases') }} as cases
    left join {{ ref('income_value', 'fct_interest_adequacy') }} as solved
        on cases.case_id = solved.case_id and solved.rate_trend = 'falling'
)

select
    if(fitted_projection_years is null, 'adequacy', 'adequacy_fitted') as audit,
    concat(case_id, ' rate') as case_id,
    {{ audit_figures('published_rate_pct', 'computed_rate_pct', 'tolerance_pct') }},
from rates
union all
select
    'adequacy' as audit,
    concat(case_id, ' ', measure) as case_id,
    {{ audit_figures('expected', 'actual', 'tolerance') }},
from immediate_annuities
