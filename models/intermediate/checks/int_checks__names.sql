with loads as (
    select * from {{ ref('income_value', 'int_checks__loads') }}
),

-- Every carrier that counts on the date: its load, or its last one if it is missing.
carriers as (
    select * from {{ ref('income_value', 'int_carrier_coverage') }}
    where {{ is_restated('checks') }}
),

-- A late carrier's last load may hold contracts that the user's events have moved to another.
moved as (
    select * from {{ ref('income_value', 'int_checks__events') }}
    where new_carrier is not null
),

-- Carriers number their contracts alike, so an id alone is no match.
contracts as not materialized (
    select
        carriers.valuation_date,
        carriers.carrier,
        hash(
            carriers.valuation_date,
            upper(ltrim(terms.contract_id, '0')),
            terms.payment_start_date,
            terms.primary_birth_date
        ) as fingerprint,
    from {{ ref('income_value', 'int_history__terms') }} as terms
    inner join carriers
        on terms.valuation_date = carriers.last_reported_date and terms.carrier = carriers.carrier
    anti join moved
        on
            carriers.valuation_date = moved.valuation_date
            and carriers.carrier = moved.carrier
            and terms.contract_id = moved.contract_id
),

repeated as (
    select distinct * from contracts
    where fingerprint in (
        select x.fingerprint from contracts as x
        group by all
        having count(*) > 1
    )
),

twins as (
    select
        ours.valuation_date,
        ours.carrier,
        theirs.carrier as other_carrier,
        count(*) as shared,
    from repeated as ours
    inner join repeated as theirs
        on ours.fingerprint = theirs.fingerprint and ours.carrier != theirs.carrier
    group by all
),

-- A value that came alone has only its id, so that counts where most of a load is another's.
ids as not materialized (
    select
        carriers.valuation_date,
        carriers.carrier,
        figures.contract_id,
        figures.income_value is null as is_received,
    from {{ ref('income_value', 'int_history__figures') }} as figures
    inner join carriers
        on
            figures.valuation_date = carriers.last_reported_date
            and figures.carrier = carriers.carrier
    anti join moved
        on
            carriers.valuation_date = moved.valuation_date
            and carriers.carrier = moved.carrier
            and figures.contract_id = moved.contract_id
    where {{ has_rows(ref('income_value', 'int_history__loads'), 'contracts_received > 0') }}
),

twins_by_id as (
    select
        ours.valuation_date,
        ours.carrier,
        theirs.carrier as other_carrier,
        count(*) as shared,
    from ids as ours
    inner join ids as theirs
        on
            ours.valuation_date = theirs.valuation_date
            and ours.contract_id = theirs.contract_id
            and ours.carrier != theirs.carrier
    inner join loads on ours.valuation_date = loads.valuation_date and ours.carrier = loads.carrier
    where ours.is_received or theirs.is_received
    group by all
    having 2 * count(*) > any_value(loads.contracts_held)
),

closest_twins as (
    select distinct on (valuation_date, carrier) *
    from (
        select * from twins
        union all
        select * from twins_by_id
    ) as both_kinds
    order by shared desc, other_carrier asc
),

-- The distributors of each carrier's load, and of the load before it.
distributors as (
    select
        carriers.valuation_date,
        carriers.carrier,
        named.distributor,
        named.valuation_date as named_on,
        named.contracts,
    from (
        select
            valued.valuation_date,
            valued.carrier,
            valued.distributor,
            count(*) as contracts,
        from {{ ref('income_value', 'int_history__figures') }} as valued
        group by all
    ) as named
    inner join carriers on named.carrier = carriers.carrier
    left join loads
        on carriers.valuation_date = loads.valuation_date and carriers.carrier = loads.carrier
    where named.valuation_date in (carriers.last_reported_date, loads.previous_date)
),

-- Positions make one distributor of a date's spellings, but not of one that takes another's place.
spellings as (
    select
        *,
        first_value(distributor) over (
            partition by valuation_date, {{ name_key('distributor') }}
            order by named_on asc, contracts desc, distributor desc
        ) as usual_spelling,
        list(distributor) filter (where named_on = valuation_date)
            over (partition by valuation_date, {{ name_key('distributor') }}) as spellings_in_use,
    from distributors
),

respelled as (
    select distinct on (valuation_date, carrier) * from spellings
    where named_on = valuation_date and usual_spelling not in spellings_in_use
    order by contracts desc, distributor asc
),

measured as (
    select
        loads.*,
        coalesce(closest_twins.shared, 0) as shared,
        closest_twins.other_carrier,
        coalesce(respelled.contracts, 0) as misspelt,
        respelled.distributor,
        respelled.usual_spelling,
        (
            select min(x.carrier) from carriers as x
            where
                x.valuation_date = loads.valuation_date
                and x.carrier != loads.carrier
                and {{ name_key('x.carrier') }} = {{ name_key('loads.carrier') }}
        ) as namesake,
    from loads
    {% for findings in ['closest_twins', 'respelled'] %}
        left join {{ findings }}
            on
                loads.valuation_date = {{ findings }}.valuation_date
                and loads.carrier = {{ findings }}.carrier
    {% endfor %}
)

select
    load_number,
    'other_carrier' as check_name,
    shared as observed,
    least({{ a_few_and_a_share('contracts_held', 'check_exits_pct') }}, contracts_held // 2)
        as allowed,
    concat(
        {{ counted('shared') }}, ' of ', {{ counted('contracts_held') }},
        ' contracts are also under ', coalesce('"' || other_carrier || '"', 'another carrier')
    ) as finding,
    'one carrier under two names?' as likely_cause,
from measured

union all

select
    load_number,
    'distributor_names' as check_name,
    misspelt as observed,
    0 as allowed,
    case
        when misspelt = 0 then 'No distributor has changed its spelling'
        else concat(
            {{ counted('misspelt') }}, ' contracts have the distributor "', distributor,
            '", which was "', usual_spelling, '"'
        )
    end as finding,
    'one firm under two names?' as likely_cause,
from measured

union all

select
    load_number,
    'carrier_name' as check_name,
    if(namesake is null, 0, 1) as observed,
    0 as allowed,
    coalesce('Its name is very like "' || namesake || '"', 'Its name is like no other') as finding,
    'one carrier under two names?' as likely_cause,
from measured
