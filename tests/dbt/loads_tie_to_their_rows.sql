with loads as (
    select * from {{ unlinked('int_loads') }}
),

valued as (
    select
        valuation_date,
        carrier,
        count(*) as contracts_valued,
        sum(income_value) as income_value,
    from {{ ref('income_value', 'fct_income_values') }}
    group by all
),

rejected as (
    select
        valuation_date,
        carrier,
        count(*) as rows_rejected,
    from {{ unlinked('int_rejections__valuation') }}
    group by all
)

select loads.*
from loads
left join valued
    on loads.valuation_date = valued.valuation_date and loads.carrier = valued.carrier
left join rejected
    on loads.valuation_date = rejected.valuation_date and loads.carrier = rejected.carrier
where
    loads.rows_read - coalesce(loads.contracts_received, 0)
    != coalesce(valued.contracts_valued, 0) + coalesce(rejected.rows_rejected, 0)
    or loads.income_value != coalesce(valued.income_value, 0)
