with given as (
    {{ remembered('roster', roster_types(), 'holdings') }}
),

begun as not materialized (
    select
        *,
        {{ name_key('carrier') }} as carrier_key,
    from given
    where coalesce(effective_date <= valuation_date, true)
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
