{{ in_group('fees') }}

-- Markets can be shut on a month's last three days.
select
    last_day(valuation_date) as month_end,
    max(valuation_date) as valuation_date,
from {{ ref('income_value', 'carrier_loads') }} as loads
where last_day(loads.valuation_date) - loads.valuation_date <= 3
group by all
