{{ in_group('reconciliation') }}
{{ config(materialized='table') }}

with settings as (
    select * from {{ ref('income_value', 'stg_settings') }}
),

differences as (
    select distinct
        valuation_date,
        reported_value_date,
        run_id,
    from {{ ref('income_value', 'int_reconciliation__differences') }}
    where is_different
),

own as (
    select * from {{ ref('income_value', 'int_history__bases') }}
    where run_id in (select differences.run_id from differences)
),

curve_tenors as (
    select curves.* from {{ ref('income_value', 'stg_yield_curves') }} as curves
    semi join {{ ref('income_value', 'int_bases__requested') }} as bases
        on bases.basis_name = 'book' and curves.curve_set = bases.curve_set
    window by_date as (partition by curves.curve_date)
    qualify
        count(curves.treasury_rate_pct + curves.spread_pct) over by_date = 4
),

curve_dates as (
    select distinct curve_date from curve_tenors
),

-- A stale figure is likeliest to be of the date that it bears, of one of the last month's days, or
-- of a month-end in the last year.
earlier_days as (
    select distinct
        run_id,
        valuation_date,
        unnest(
            [reported_value_date]
            || [valuation_date - cast(x as integer) for x in range(1, 36)]
            || [last_day(valuation_date - to_months(cast(x as integer))) for x in range(1, 13)]
        ) as valued_on,
    from differences
),

-- An earlier day on its own curve, and this day on an earlier day's curve.
candidates as (
    select distinct
        earlier_days.run_id,
        unnest([earlier_days.valued_on, earlier_days.valuation_date]) as valuation_date,
        curve_dates.curve_date,
    from earlier_days
    asof join curve_dates on earlier_days.valued_on >= curve_dates.curve_date
    cross join settings
    where
        earlier_days.valued_on < earlier_days.valuation_date
        and earlier_days.valued_on - curve_dates.curve_date <= settings.max_curve_age_days
),

tenors as (
    select
        *,
        curve_date as basis_name,
    from curve_tenors
    where curve_date in (select candidates.curve_date from candidates)
),

curve_rates as (
    {{ expand_curve('tenors') }}
),

curves as (
    {{ list_forward_rates('curve_rates') }}
),

years as (
    select distinct
        concat(own.run_id, year(candidates.valuation_date)) as basis_name,
        own.mortality_table,
        own.improvement_scale,
        year(candidates.valuation_date) as projection_year,
    from candidates
    inner join own on candidates.run_id = own.run_id
),

projected as (
    {{ project_mortality('years') }}
),

mortality as (
    {{ list_mortality('projected') }}
),

bases as (
    select
        candidates.*,
        own.age_rule as own_age_rule,
        if(candidates.valuation_date = own.valuation_date, 'earlier_curve', 'earlier_date')
            as variance,
        curves.monthly_forward_rates,
        mortality.* exclude (basis_name), -- noqa: RF02
    from candidates
    inner join own on candidates.run_id = own.run_id
    inner join curves on candidates.curve_date = curves.basis_name
    inner join mortality
        on concat(candidates.run_id, year(candidates.valuation_date)) = mortality.basis_name
    union all by name
    select
        * exclude (age_rule, tenors, mortality_table, improvement_scale),
        age_rule as own_age_rule,
    from own
)

select
    *,
    row_number() over (order by run_id asc, valuation_date desc, curve_date desc nulls first)
        as basis_number,
from bases
