with valued as (
    select * from {{ ref('int_history__values') }}
    where {{ is_restated('sizing') }}
),

segments as (
    select
        valuation_date,
        carrier,
        {% for column in ['state', 'product_type', 'fund_type'] %}
            coalesce({{ column }}, 'unspecified') as {{ column }},
        {% endfor %}
        payout_option,
        case
            when coalesce(primary_age, secondary_age) < 55 then 50
            when coalesce(primary_age, secondary_age) >= 90 then 90
            else coalesce(primary_age, secondary_age) // 5 * 5
        end as band_start,
        count(*) as contracts_valued,
        cast(sum(income_value) as decimal(18, 2)) as income_value,
        cast(sum({{ income_being_paid('valued') }}) as decimal(18, 2)) as annual_income,
        cast(sum(if(status = 'deferred', annual_payment, 0)) as decimal(18, 2)) as deferred_income,
    from valued
    group by all
),

labelled as (
    select
        * exclude (band_start),
        case
            when band_start is null then 'no living annuitant'
            when band_start = 50 then '0 to 54'
            when band_start = 90 then '90 and over'
            else concat(band_start, ' to ', band_start + 4)
        end as age_band,
    from segments
)

select * from labelled
