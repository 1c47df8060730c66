with dates as (
    select * from {{ ref('int_restated_dates') }}
),

valued as not materialized (
    select * from {{ ref('int_history__values') }}
),

rejected as (
    select * from {{ ref('int_history__rejections') }}
),

loads as (
    select * from {{ ref('int_history__loads') }}
),

missing_carriers as (
    select
        dates.valuation_date,
        dates.opening_date,
        earlier.carrier,
    from dates
    inner join loads as earlier on dates.opening_date = earlier.valuation_date
    anti join loads
        on dates.valuation_date = loads.valuation_date and earlier.carrier = loads.carrier
),

{% set owners = ['carrier', 'contract_id', 'distributor', 'advisor_id', 'household_id'] %}
holdings as (
    select
        valued.valuation_date,
        'valued' as standing,
        {% for column in owners %}
            valued.{{ column }},
        {% endfor %}
        valued.income_value,
        {{ income_being_paid('valued') }} as annual_income,
    from valued
    semi join dates on valued.valuation_date = dates.valuation_date
    union all by name
    select
        rejected.valuation_date,
        'rejected' as standing,
        {% for column in owners %}
            rejected.{{ column }},
        {% endfor %}
    from rejected
    semi join dates on rejected.valuation_date = dates.valuation_date
    union all by name
    select
        missing_carriers.valuation_date,
        'unreported' as standing,
        {% for column in owners %}
            valued.{{ column }},
        {% endfor %}
        valued.income_value as unreported_value,
    from valued
    inner join missing_carriers
        on
            valued.valuation_date = missing_carriers.opening_date
            and valued.carrier = missing_carriers.carrier
)

select * from holdings
