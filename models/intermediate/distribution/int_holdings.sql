with dates as (
    {{ restated_dates('aum', 'statements') }}
),

valued as not materialized (
    select * from {{ ref('int_history__values') }}
),

rejected as (
    select * from {{ ref('int_history__rejections') }}
),

missing_carriers as (
    select * from {{ ref('int_carrier_coverage') }}
    where is_missing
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
            valued.valuation_date = missing_carriers.last_reported_date
            and valued.carrier = missing_carriers.carrier
)

select * from holdings
