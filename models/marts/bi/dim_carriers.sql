{{ in_group('dimensions') }}

with loads as (
    {{ rows_of_facts(
        dict(marts_of_other_books(), carrier_loads='valuation'), ['carrier', 'valuation_date']
    ) }}
)

select
    carrier,
    min(valuation_date) as first_reported_on,
    max(valuation_date) as last_reported_on,
from loads
group by carrier
