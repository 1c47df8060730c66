{{ in_group('movements') }}

{% set paired %}
    (from ({{ restated_dates('movements') }}) where opening_date is not null)
{% endset %}

with dates as (
    select * from {{ paired }}
),

{% for side, date, positions in [
    ('opening', 'opening_date', ref('income_value', 'int_history__positions')),
    ('closing', 'valuation_date', ref('income_value', 'int_holdings')),
] %}
    {% set on_its_dates %}
        (select * from {{ positions }} where {{ is_on_dates(paired, date) }})
    {% endset %}

    {{ side }}_terms as (
        select * from {{ ref('income_value', 'int_history__terms') }}
        where {{ is_on_dates(on_its_dates, 'loaded_on') }}
    ),

    {{ side }}s as (
        select
            dates.valuation_date,
            dates.opening_date,
            positions.carrier,
            positions.contract_id,
            {{ 'positions.distributor_sent,' if side == 'closing' }}
            struct_pack(
                {% for column in [
                    'distributor', 'advisor_id', 'household_id', 'income_value', 'computed_value',
                    'loaded_on', 'run_id',
                ] %}
                    positions.{{ column }},
                {% endfor %}
                {% for term in annuity_terms() %}
                    terms.{{ term }},
                {% endfor %}
                {% for life in ['primary', 'secondary'] %}
                    terms.{{ life }}_{{ 'birth' if side == 'opening' else 'death' }}_date
                    {{- "," if not loop.last }}
                {% endfor %}
            ) as {{ side }},
        from {{ on_its_dates }} as positions
        inner join dates on positions.valuation_date = dates.{{ date }}
        left join {{ side }}_terms as terms
            on
                positions.loaded_on = terms.valuation_date
                and positions.carrier = terms.carrier
                and positions.contract_id = terms.contract_id
        where positions.income_value is not null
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

not_valued as (
    select
        valuation_date,
        carrier,
        contract_id,
        min(standing) as standing,
    from (
        select * from {{ ref('income_value', 'int_holdings') }}
        where standing != 'valued'
        union all by name
        select
            *,
            'rejected' as standing,
        from {{ ref('income_value', 'int_history__rejections') }}
    ) as both_dates
    group by all
),

-- The carriers that were heard from on a date, or carried to it.
heard_from as (
    select
        valuation_date,
        carrier,
        if(bool_or(is_carried), null, any_value(complete_distributors)) as complete_distributors,
    from (
        select * from {{ ref('income_value', 'int_history__loads') }}
        union all by name
        select * from {{ ref('income_value', 'int_history__scopes') }}
        union all by name
        select distinct
            valuation_date,
            carrier,
            true as is_carried,
        from {{ ref('income_value', 'int_history__positions') }}
        where value_source = 'carried'
    ) as carriers
    group by valuation_date, carrier
),

classified as (
    select
        one_sided.* exclude (absent_on, distributor_sent), -- noqa: RF02
        case
            when one_sided.opening.loaded_on = one_sided.closing.loaded_on then 'carried'
            when one_sided.absent_on is null then 'continuing'
            when not_valued.standing = 'rejected'
                then if(one_sided.opening is null, 'no_longer_rejected', 'rejected')
            when
                one_sided.opening is null
                and (
                    one_sided.closing.loaded_on < one_sided.valuation_date
                    or coalesce(one_sided.distributor_sent, '')
                    not in heard_from.complete_distributors
                )
                then 'carrier_added'
            when heard_from.carrier is null or not_valued.standing = 'unreported'
                then if(one_sided.opening is null, 'carrier_added', 'carrier_missing')
            else if(one_sided.opening is null, 'new', 'exited')
        end as movement_type,
    from one_sided
    left join heard_from
        on
            one_sided.absent_on = heard_from.valuation_date
            and one_sided.carrier = heard_from.carrier
    left join not_valued
        on
            one_sided.absent_on = not_valued.valuation_date
            and one_sided.carrier = not_valued.carrier
            and one_sided.contract_id = not_valued.contract_id
)

select * from classified
