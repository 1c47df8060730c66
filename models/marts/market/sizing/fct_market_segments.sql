{{ in_group('sizing') }}

select
    valuation_date,
    carrier,
    {{ crossed_dimensions() | join(', ') }},
    count(*) as contracts_valued,
    cast(sum(income_value) as decimal(18, 2)) as income_value,
    cast(sum(annual_income) as decimal(18, 2)) as annual_income,
    cast(sum(deferred_income) as decimal(18, 2)) as deferred_income,
from {{ ref('income_value', 'int_contract_segments') }}
where income_value is not null and {{ is_restated('sizing') }}
group by all
