with holdings as not materialized (
    select * from {{ ref('income_value', 'int_holdings') }}
    where {{ is_restated('positions') }}
),

roster as (
    select * from {{ ref('income_value', 'stg_roster') }}
    where {{ is_restated('positions') }} and not has_new_id
),

first_loads as (
    select
        {{ name_key('carrier') }} as carrier_key,
        min(valuation_date) as first_loaded_on,
    from {{ ref('income_value', 'int_history__loads') }}
    group by all
),

-- Only the roster knows the contracts of a carrier that has never sent a file.
never_sent as materialized (
    select roster.*
    from roster
    anti join first_loads
        on
            roster.carrier_key = first_loads.carrier_key
            and roster.valuation_date >= first_loads.first_loaded_on
),

-- A roster may leave the distributor to the carrier's file. A household's id then tells it, if only
-- one distributor has that id.
households as (
    select
        holdings.valuation_date,
        holdings.household_id,
        min(holdings.distributor) as distributor,
    from holdings
    semi join never_sent on holdings.household_id = never_sent.household_id
    where holdings.standing = 'valued'
    group by all
    having count(distinct coalesce(holdings.distributor, '')) = 1
),

awaited as (
    select
        never_sent.valuation_date,
        never_sent.carrier,
        never_sent.contract_id,
        coalesce(spellings.usual_spelling, households.distributor) as distributor,
        never_sent.advisor_id,
        never_sent.household_id,
    from never_sent
    left join {{ ref('income_value', 'int_distributor_names') }} as spellings
        on
            never_sent.valuation_date = spellings.valuation_date
            and never_sent.distributor = spellings.distributor
    left join households
        on
            never_sent.valuation_date = households.valuation_date
            and never_sent.household_id = households.household_id
    where never_sent.distributor is not null or households.household_id is not null
),

gaps as (
    select
        valuation_date,
        carrier,
        contract_id,
        standing as gap,
        distributor,
        advisor_id,
        household_id,
        loaded_on,
        reasons,
        source_file,
        source_row,
        unreported_value,
        run_id,
    from holdings
    where standing != 'valued'
    union all by name -- noqa: AM07
    select
        *,
        'awaited' as gap,
    from awaited
)

select
    *,
    {{ advisor_key() }} as advisor_key,
from gaps
