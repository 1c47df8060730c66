{% set paired %}
    (from ({{ restated_dates('movements') }}) where opening_date is not null)
{% endset %}

with dates as (
    select * from {{ paired }}
),

loads as (
    select * from {{ ref('int_history__loads') }}
),

rejected as (
    select distinct
        valuation_date,
        carrier,
        contract_id,
    from {{ ref('int_history__rejections') }}
),

{% for side, date in [('opening', 'opening_date'), ('closing', 'valuation_date')] %}
    {{ side }}s as (
        select
            dates.valuation_date,
            dates.opening_date,
            contract.carrier,
            contract.contract_id,
            contract as {{ side }},
        from (
            select * from {{ ref('int_history__contracts') }}
            where {{ is_on_dates(paired, date) }}
        ) as contract
        inner join dates on contract.valuation_date = dates.{{ date }}
    ),
{% endfor %}

paired as (
    select * -- noqa: RF02
    from openings
    full join closings using (valuation_date, opening_date, carrier, contract_id) -- noqa: ST07
),

-- A contract on one side only is new or gone, unless it was merely not valued on the other.
one_sided as (
    select
        *,
        case
            when opening is null then opening_date
            when closing is null then valuation_date
        end as absent_on,
    from paired
),

classified as (
    select
        one_sided.* exclude (absent_on), -- noqa: RF02
        case
            when one_sided.absent_on is null then 'continuing'
            when rejected.contract_id is not null
                then if(one_sided.opening is null, 'no_longer_rejected', 'rejected')
            when loads.carrier is null
                then if(one_sided.opening is null, 'carrier_added', 'carrier_missing')
            else if(one_sided.opening is null, 'new', 'exited')
        end as movement_type,
    from one_sided
    left join loads
        on one_sided.absent_on = loads.valuation_date and one_sided.carrier = loads.carrier
    left join rejected
        on
            one_sided.absent_on = rejected.valuation_date
            and one_sided.carrier = rejected.carrier
            and one_sided.contract_id = rejected.contract_id
)

select * from classified
