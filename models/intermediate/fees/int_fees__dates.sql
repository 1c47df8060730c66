{{ in_group('fees') }}
{{ config(materialized='table') }}

with periods as (
    select distinct
        measured,
        {{ period_start('measured') }} as starts_on,
        {{ period_end('measured') }} as ends_on,
    from {{ ref('income_value', 'int_fees__charges') }}
)

select
    periods.*,
    month_ends.*,
    min(month_ends.valuation_date) over of_period as first_date,
    max(month_ends.valuation_date) over of_period as closing_date,
from periods
inner join {{ ref('income_value', 'int_month_ends') }} as month_ends
    on month_ends.month_end between periods.starts_on - 1 and periods.ends_on
window of_period as (partition by periods.measured)
