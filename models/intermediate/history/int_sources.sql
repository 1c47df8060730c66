{{ config(materialized='table') }}

with dates as (
    {{ restated_dates('holdings') }}
),

sources as (
    {% if var('inputs_are_landed') %}
        select * from {{ source('stored', 'sources') }}
    {% else %}
        select
            valuation_date,
            carrier,
            last_reported_date as loaded_on,
            cast([] as varchar[]) as except_for,
        from {{ ref('income_value', 'int_carrier_coverage') }}
    {% endif %}
)

select
    sources.*,
    {{ name_key('sources.carrier') }} as carrier_key,
    sources.valuation_date - sources.loaded_on <= coalesce(dates.carry_forward_days, 0)
        as is_counted,
    case
        when dates.preferred_value in ('computed', 'reported')
            then dates.preferred_value = 'reported'
        else {{ refuse("'preferred_value must be computed or reported.'") }}
    end as prefers_reported,
from sources
inner join dates on sources.valuation_date = dates.valuation_date
