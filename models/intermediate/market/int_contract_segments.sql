{{ in_group('sizing', 'industry') }}

-- A contract that came with only its value has no payout option.
with described as (
    select
        *,
        if(payout_option is null, null, {{ age_band('coalesce(primary_age, secondary_age)') }})
            as age_band,
        if(payout_option = 'PC', 'certain only', primary_gender) as gender,
        case
            when payout_option = 'PC' then 'certain only'
            when lives_type = 'S' then 'single'
            when lives_type = 'J' then 'joint'
        end as lives,
        cast(year(issue_date) as varchar) as issue_year,
        -- Each band ends where one of the CANNEX survey's does. The numbers make them sort as text.
        case
            when premium > 1000000 then '6: over 1,000,000'
            when premium > 500000 then '5: over 500,000 to 1,000,000'
            when premium > 200000 then '4: over 200,000 to 500,000'
            when premium > 100000 then '3: over 100,000 to 200,000'
            when premium > 50000 then '2: over 50,000 to 100,000'
            when premium > 0 then '1: up to 50,000'
        end as premium_band,
        {{ income_being_paid('figures') }} as annual_income,
        if(status = 'deferred', annual_payment, 0) as deferred_income,
    from {{ ref('income_value', 'int_history__figures') }} as figures
)

select
    valuation_date,
    carrier,
    contract_id,
    income_value,
    annual_income,
    deferred_income,
    {% for dimension in crossed_dimensions() + other_dimensions() %}
        coalesce({{ dimension }}, 'unspecified') as {{ dimension }},
    {% endfor %}
from described
