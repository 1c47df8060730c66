{{ in_group('dimensions') }}

-- The marts of loads name owners as the carriers do, and the others as the roster does.
with named as (
    {{ rows_of_facts(
        {
            'fct_income_values': 'valuation',
            'fct_reported_values': 'valuation',
            'fct_positions': 'valuation',
            'fct_advisor_aum': 'aum',
            'fct_roster_gaps': 'roster',
        },
        ['distributor', 'advisor_id'],
    ) }}
),

advisors as (
    select distinct
        {{ or_unassigned('distributor') }} as distributor,
        {{ or_unassigned('advisor_id') }} as advisor_id,
    from named
),

keyed as (
    select
        *,
        {{ advisor_key() }} as advisor_key,
    from advisors
),

held as (
    select
        advisor_key,
        arg_max(branch, (valuation_date, branch)) as branch,
        max(valuation_date) as last_position_on,
    from {{ ref('income_value', 'fct_positions') }}
    group by advisor_key
)

select
    keyed.advisor_key,
    keyed.distributor,
    keyed.advisor_id,
    held.branch,
    held.last_position_on,
from keyed
left join held on keyed.advisor_key = held.advisor_key
