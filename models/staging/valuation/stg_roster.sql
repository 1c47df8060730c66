with given as (
    {{ remembered('roster', roster_types(), 'holdings') }}
),

keyed as not materialized (
    select
        *,
        {{ name_key('carrier') }} as carrier_key,
    from given
    where coalesce(effective_date <= valuation_date, true)
),

-- A row follows its contract to a new id, unless that id has a row of the same effective date.
begun as not materialized (
    {% if has_new_ids() == 'true' %}
        select
            * exclude (steps, id_from, id_until),
            id_until <= valuation_date as has_new_id,
        from ({{ under_every_id('keyed') }}) as followed
        where id_from <= valuation_date
        qualify steps = min(steps) over (
            partition by valuation_date, carrier_key, contract_id, effective_date
        )
    {% else %}
        select
            *,
            false as has_new_id,
        from keyed
    {% endif %}
),

later as (
    select * from begun
    where effective_date is not null
),

-- A row holds until its end date, or until a later one takes effect.
in_effect as (
    select begun.*
    from begun
    anti join later
        on
            begun.valuation_date = later.valuation_date
            and begun.carrier_key = later.carrier_key
            and begun.contract_id = later.contract_id
            and coalesce(begun.effective_date, date '0001-01-01') < later.effective_date
    where coalesce(begun.end_date >= begun.valuation_date, true)
)

select * from in_effect
