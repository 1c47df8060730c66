with loads as (
    select * from {{ ref('int_checks__loads') }}
),

-- Every carrier that counts on the date: its load, or its last one if it is missing.
carriers as (
    select * from {{ ref('int_carrier_coverage') }}
    where {{ is_restated('checks') }}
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
    from {{ ref('int_history__terms') }} as terms
    inner join carriers
        on terms.valuation_date = carriers.last_reported_date and terms.carrier = carriers.carrier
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

closest_twins as (
    select distinct on (valuation_date, carrier) * from twins
    order by shared desc, other_carrier asc
),

-- The firms of each carrier's load, and of the load before it.
firms as (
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
        from {{ ref('int_history__values') }} as valued
        group by all
    ) as named
    inner join carriers on named.carrier = carriers.carrier
    left join loads
        on carriers.valuation_date = loads.valuation_date and carriers.carrier = loads.carrier
    where named.valuation_date in (carriers.last_reported_date, loads.previous_date)
),

-- Of a firm's spellings, the oldest is taken as right, and then the commonest.
spellings as (
    select
        *,
        first_value(distributor) over (
            partition by valuation_date, {{ name_key('distributor') }}
            order by named_on asc, contracts desc, distributor desc
        ) as usual_spelling,
    from firms
),

respelled as (
    select distinct on (valuation_date, carrier) * from spellings
    where named_on = valuation_date and distributor != usual_spelling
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
    from loads
    {% for findings in ['closest_twins', 'respelled'] %}
        left join {{ findings }}
            on
                loads.valuation_date = {{ findings }}.valuation_date
                and loads.carrier = {{ findings }}.carrier
    {% endfor %}
)

{{ load_check(
    'other_carrier',
    'shared',
    'least(' ~ a_few_of('contracts_valued', 'check_exits_pct') ~ ', contracts_valued // 2)',
    [
        counted('shared'), "' of '", counted('contracts_valued'), "' contracts are also under '",
        "coalesce('\"' || other_carrier || '\"', 'another carrier')",
    ],
    "'one carrier under two names?'",
) }}
from measured
union all
{{ load_check(
    'distributor_names',
    'misspelt',
    0,
    [
        "if(misspelt = 0, 'No distributor is spelled in two ways', concat(" ~ counted('misspelt')
        ~ ", ' contracts have the distributor \"', distributor, '\", which is elsewhere \"', "
        ~ "usual_spelling, '\"'))",
    ],
    "'one firm under two names?'",
) }}
from measured
