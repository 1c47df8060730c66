{{ config(materialized='table') }}
{{ in_group('movements') }}

with dates as (
    {{ restated_dates('movements') }}
),

candidates as (
    select distinct
        valuation_date,
        carrier,
        distributor,
        opening_distributor,
    from ({{ rows_of_untouched_carriers('fct_value_movements') }}) as movements
),

-- One carrier's file can explain a contract that another has lost.
linked as (
    select unnest([carrier_key, new_carrier_key]) as carrier_key
    from {{ ref('income_value', 'stg_events') }}
    where new_carrier is not null
),

-- It can also settle how every carrier's distributor is spelt.
respelt as (
    {% for date, distributor in [
        ('valuation_date', 'distributor'), ('opening_date', 'opening_distributor')
    ] %}
        select
            candidates.valuation_date,
            candidates.carrier,
        from candidates
        inner join dates on candidates.valuation_date = dates.valuation_date
        inner join {{ ref('income_value', 'int_distributor_names') }} as spellings
            on
                dates.{{ date }} = spellings.valuation_date
                and {{ name_key('candidates.' ~ distributor) }} = spellings.distributor_key
        where candidates.{{ distributor }} != spellings.usual_spelling
        {{ "union all" if not loop.last }}
    {% endfor %}
)

select distinct
    valuation_date,
    carrier,
from candidates
anti join respelt using (valuation_date, carrier) -- noqa: ST07
where {{ name_key('carrier') }} not in (select linked.carrier_key from linked)
