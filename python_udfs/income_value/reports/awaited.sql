-- The roster's contracts of the carriers that have never sent a file, of which no mart knows.
with listed as (
    select carriers.carrier, contract_id, distributor, advisor_id, household_id
    from ({{ roster }}) as roster
    inner join (
        select unnest([{% for name in carriers %}{{ text_literal(name) }}, {% endfor %}]::varchar[])
    ) as carriers (carrier)
        on {{ name_key('carriers.carrier') }} = roster.carrier_key
),

held as (
    select distinct distributor, household_id
    from {{ ref('income_value', 'fct_positions') }}
    where valuation_date = date '{{ as_of }}' and exists (from listed)
),

firms as (
    select {{ name_key('distributor') }} as firm_key, min(distributor) as firm
    from (select distinct distributor from held)
    group by all
),

-- A roster may leave the firm to the carrier's file. A household's id tells it, if only one has it.
households as (
    select household_id, min(distributor) as firm from held group by all having count(*) = 1
)

select
    listed.* replace (coalesce(firms.firm, listed.distributor, households.firm) as distributor),
from listed
left join firms on {{ name_key('listed.distributor') }} = firms.firm_key
left join households on listed.household_id = households.household_id
where listed.distributor is not null or households.household_id is not null
