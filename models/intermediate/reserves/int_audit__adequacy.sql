{{ config(tags=['rates', 'audit']) }}

with paired as (
    select
        cases.case_id,
        unnest(['rate', 'weight', 'deficiency']) as measure,
        unnest([cases.published_rate_pct, cases.published_weight, cases.published_deficiency_pct])
            as expected,
        unnest([solved.valuation_rate_pct, solved.weighting_factor, solved.average_deficiency_pct])
            as actual,
        unnest([0.05, 0.01, 0.02]) as tolerance,
    from {{ ref('adequacy_cases') }} as cases
    left join {{ ref('fct_interest_adequacy') }} as solved
        on cases.case_id = solved.case_id and solved.rate_trend = 'falling'
)

select
    'adequacy' as audit,
    concat(case_id, ' ', measure) as case_id,
    {{ audit_figures('expected', 'actual', 'tolerance') }},
from paired
