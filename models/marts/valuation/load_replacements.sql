with loads as (
    select * from {{ ref('int_loads') }}
),

{# Plain dbt replaces a load in place, and so cannot see what was there. #}
replaced as (
    {% if var('inputs_are_landed') %}
        select
            stored.valuation_date,
            stored.carrier,
            count(*) as contracts_replaced,
            count(*) - count(valued.contract_id) as contracts_dropped,
        from {{ source('stored', 'fct_income_values') }} as stored
        semi join loads
            on stored.valuation_date = loads.valuation_date and stored.carrier = loads.carrier
        left join {{ ref('fct_income_values') }} as valued
            on stored.carrier = valued.carrier and stored.contract_id = valued.contract_id
        where {{ has_rows(
            source('stored', 'carrier_loads'),
            'valuation_date in (select valuation_date from ' ~ ref('int_loads') ~ ')',
        ) }}
        group by all
    {% else %}
        select
            valuation_date,
            carrier,
            contracts_valued as contracts_replaced,
            contracts_valued as contracts_dropped,
        from loads
        where false
    {% endif %}
)

{{ stamped('replaced') }}
