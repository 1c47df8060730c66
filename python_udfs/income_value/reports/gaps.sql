-- What the totals of a date lack: its rejected rows, and the contracts that are neither sent nor
-- carried. Positions have no such rows, so their owners are settled here as `int_holdings` does.
{% set positions = ref('income_value', 'fct_positions') %}
{% set owners = ['distributor', 'advisor_id', 'household_id'] %}

with sources as (
    select * from (
        select null::varchar, null::date, null::varchar[] where false
        {% for slot, except_for in sources.items() %}
            union all
            select
                {{ text_literal(slot.name) }},
                date '{{ slot.valuation_date }}',
                [{% for name in except_for %}{{ text_literal(name) }}, {% endfor %}]::varchar[]
        {% endfor %}
    ) as given (carrier, valuation_date, except_for)
),

held as (
    select * from {{ positions }}
    where valuation_date = date '{{ as_of }}'
),

rejected as (
    select rejected.*
    from {{ ref('income_value', 'rejected_contracts') }} as rejected
    inner join sources using (carrier, valuation_date)
    where
        subject = 'income_value'
        and (
            valuation_date = date '{{ as_of }}'
            or (
                (carrier, valuation_date) in (select carrier, loaded_on from held)
                and coalesce(distributor, '') not in except_for
            )
        )
),

last_sent as (
    select
        carrier,
        contract_id,
        valuation_date,
        was.income_value,
        {% for owner in owners %}
            if(valued.contract_id is null, reported.{{ owner }}, valued.{{ owner }}) as {{ owner }},
        {% endfor %}
        except_for,
    from (select * from sources where valuation_date < date '{{ as_of }}')
    inner join {{ positions }} as was using (carrier, valuation_date)
    left join {{ ref('income_value', 'fct_income_values') }} as valued
        using (carrier, valuation_date, contract_id)
    left join {{ ref('income_value', 'fct_reported_values') }} as reported
        using (carrier, valuation_date, contract_id)
    where was.loaded_on = valuation_date
),

unreported as (
    select * from last_sent
    anti join held using (carrier, contract_id)
    anti join rejected using (carrier, contract_id)
    where coalesce(distributor, '') not in except_for
    qualify valuation_date = max(valuation_date) over (partition by carrier, contract_id)
),

firms as (
    select {{ name_key('distributor') }} as firm_key, min(distributor) as firm
    from (select distinct distributor from held)
    group by all
),

owned as (
    select
        gaps.* replace (
            {% for owner in owners %}
                coalesce(roster.{{ owner }}, gaps.{{ owner }}) as {{ owner }}{{ ',' if not loop.last }}
            {% endfor %}
        ),
    from (select * from rejected union all by name select * from unreported) as gaps
    left join ({{ roster }}) as roster
        on
            {{ name_key('gaps.carrier') }} = roster.carrier_key
            and gaps.contract_id = roster.contract_id
)

select
    owned.carrier,
    owned.valuation_date as loaded_on,
    coalesce(firms.firm, owned.distributor) as distributor,
    owned.advisor_id,
    owned.household_id,
    owned.reasons,
    owned.income_value as unreported_value,
from owned
left join firms on {{ name_key('owned.distributor') }} = firms.firm_key
