{{ in_group('movements') }}

{% set paired %}
    (from ({{ restated_dates('movements') }}) where opening_date is not null)
{% endset %}

with dates as (
    select * from {{ paired }}
),

positions as not materialized (
    select * from {{ ref('income_value', 'int_history__positions') }}
),

events as (
    select * from {{ ref('income_value', 'fct_contract_events') }}
    where valuation_date in (select dates.valuation_date from dates)
),

-- One that comes back under a new id has no opening side under either.
renumbered as (
    select events.* from events
    anti join events as returned
        on
            events.valuation_date = returned.valuation_date
            and events.new_carrier = returned.carrier
            and events.new_contract_id = returned.contract_id
            and returned.event = 'returned'
    where events.event = 'renumbered' and {{ has_new_ids() }}
),

{% for side, date in [('opening', 'opening_date'), ('closing', 'valuation_date')] %}
    {% set on_its_dates %}
        (
            select positions.*, dates.valuation_date as closed_on, dates.opening_date
            from {{ ref('income_value', 'int_history__positions') }} as positions
            inner join {{ paired }} as dates on positions.valuation_date = dates.{{ date }}
            where {{ is_on_dates(paired, date, 'positions.valuation_date') }} and {{ is_touched() }}
        )
    {% endset %}

    {{ side }}_terms as (
        select * from {{ ref('income_value', 'int_history__terms') }}
        where {{ is_on_dates(on_its_dates, 'loaded_on') }} and {{ is_touched() }}
    ),

    {{ side }}s as (
        select
            positions.closed_on as valuation_date,
            positions.opening_date,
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
        left join {{ side }}_terms as terms
            on
                positions.loaded_on = terms.valuation_date
                and positions.carrier = terms.carrier
                and positions.contract_id = terms.contract_id
        where positions.income_value is not null
    ),
{% endfor %}

-- A contract that has a new id is compared with itself under the old one.
followed as (
    select
        openings.* replace (
            coalesce(renumbered.new_carrier, openings.carrier) as carrier,
            coalesce(renumbered.new_contract_id, openings.contract_id) as contract_id
        ),
    from openings
    left join renumbered using (valuation_date, carrier, contract_id) -- noqa: ST07
),

paired as (
    select * -- noqa: RF02
    from followed
    full join closings using (valuation_date, opening_date, carrier, contract_id) -- noqa: ST07
),

-- A contract on one side only is new or gone, unless it was merely not valued on the other.
one_sided as (
    select
        paired.*,
        case
            when paired.opening is null then paired.opening_date
            when paired.closing is null then paired.valuation_date
        end as absent_on,
        {% for id in ['carrier', 'contract_id'] %}
            coalesce(if(paired.opening is null, renumbered.{{ id }}, null), paired.{{ id }})
                as absent_{{ id }},
        {% endfor %}
    from paired
    left join renumbered
        on
            paired.valuation_date = renumbered.valuation_date
            and paired.carrier = renumbered.new_carrier
            and paired.contract_id = renumbered.new_contract_id
),

not_valued as (
    select
        valuation_date,
        carrier,
        contract_id,
        min(standing) as standing,
    from (
        select * from positions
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
        from positions
        where standing = 'valued' and value_source = 'carried'
    ) as carriers
    group by valuation_date, carrier
),

takeovers as (
    {{ takeovers() }}
),

-- The first file of a carrier that has bought a book can hold new business, as the seller's could.
buyers as (
    select distinct
        dates.valuation_date,
        loads.carrier,
    from takeovers
    inner join dates on takeovers.from_date <= dates.valuation_date
    semi join heard_from
        on
            dates.opening_date = heard_from.valuation_date
            and takeovers.carrier_key = {{ name_key('heard_from.carrier') }}
    inner join {{ ref('income_value', 'int_history__loads') }} as loads
        on takeovers.new_carrier_key = {{ name_key('loads.carrier') }}
),

comings_and_goings as (
    select * from events
    where
        event in ('vanished', 'dropped', 'left_out', 'returned')
        or (event = 'paid_out' and detail is not null)
    qualify 1 = row_number() over (
        partition by valuation_date, carrier, contract_id order by event = 'paid_out'
    )
),

classified as (
    select
        one_sided.valuation_date,
        one_sided.opening_date,
        one_sided.carrier,
        one_sided.contract_id,
        one_sided.opening,
        one_sided.closing,
        case
            when one_sided.opening.loaded_on = one_sided.closing.loaded_on then 'carried'
            when one_sided.opening is not null and told.detail = 'cancelled' then 'cancelled'
            when one_sided.opening is not null and told.detail = 'ended' then 'exited'
            when one_sided.absent_on is null then 'continuing'
            when not_valued.standing = 'rejected'
                then if(one_sided.opening is null, 'no_longer_rejected', 'rejected')
            when one_sided.closing is null
                then case
                    when told.event is null or told.detail = 'no_file' then 'carrier_missing'
                    when told.event = 'left_out' and told.detail is null then 'left_out'
                    else 'exited'
                end
            when
                one_sided.closing.loaded_on < one_sided.valuation_date
                or coalesce(one_sided.distributor_sent, '') not in heard_from.complete_distributors
                or coalesce(heard_from.carrier, buyers.carrier) is null
                or not_valued.standing = 'unreported'
                then 'carrier_added'
            when told.event = 'returned' then 'returned'
            else 'new'
        end as movement_type,
    from one_sided
    left join comings_and_goings as told using (valuation_date, carrier, contract_id) -- noqa: ST07
    left join buyers
        on one_sided.valuation_date = buyers.valuation_date and one_sided.carrier = buyers.carrier
    left join heard_from
        on
            one_sided.absent_on = heard_from.valuation_date
            and one_sided.absent_carrier = heard_from.carrier
    left join not_valued
        on
            one_sided.absent_on = not_valued.valuation_date
            and one_sided.absent_carrier = not_valued.carrier
            and one_sided.absent_contract_id = not_valued.contract_id
)

select * from classified
