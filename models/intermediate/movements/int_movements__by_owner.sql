{{ in_group('movements') }}

-- A reader takes one type of owner, and pays for no other.
with compared as not materialized (
    select
        movements.*,
        owner_types.owner_type,
        {{ or_unassigned("if(owner_type = 'advisor', advisor_id, household_id)") }} as owner_key,
        {{ or_unassigned("if(owner_type = 'advisor', opening_advisor_id, opening_household_id)") }}
            as opening_owner_key,
        owner_key != opening_owner_key
        or {{ or_unassigned('distributor') }} != {{ or_unassigned('opening_distributor') }}
            as has_changed_hands,
    from {{ ref('income_value', 'fct_value_movements') }} as movements
    cross join (values ('advisor'), ('household')) as owner_types (owner_type)
    where {{ is_restated('movements') }}
),

-- A contract that changed hands leaves one owner at its opening value, and moves with the other.
sides as (
    select
        * replace (if(has_changed_hands, 0, opening_value) as opening_value),
        if(has_changed_hands, opening_value, 0) as transfers_in,
    from compared
    union all by name
    select
        owner_type,
        valuation_date,
        opening_distributor as distributor,
        opening_owner_key as owner_key,
        opening_value,
        -opening_value as transfers_out,
    from compared
    where has_changed_hands
)

select
    owner_type,
    valuation_date,
    {{ or_unassigned('distributor') }} as distributor,
    owner_key,
    {% for amount in [
        'opening_value', 'transfers_in', 'transfers_out', 'closing_value', 'new_business',
        'payments', 'interest', 'survivorship', 'mortality_step', 'curve_change',
        'deaths_and_exits', 'changed_terms', 'reporting_gaps', 'unexplained',
    ] %}
        cast(coalesce(sum({{ amount }}), 0) as decimal(18, 2)) as {{ amount }},
    {% endfor %}
from sides
group by all
