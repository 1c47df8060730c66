{{ in_group('calibration') }}
{{ config(materialized='ephemeral') }}

{# The level spreads, in percent, at which each sale is valued on its issue date. #}
{% set trials = [-1, 1, 3] %}

with sales as (
    select
        terms.*,
        valued.issue_date,
    from {{ stored_mart('fct_contract_terms') }} as terms
    inner join {{ stored_mart('fct_income_values') }} as valued
        using (valuation_date, carrier, contract_id) -- noqa: ST07
    -- The price of any other says little about fixed rates, or its terms have changed.
    where
        terms.premium > 0
        and terms.assumed_interest_rate is null
        and terms.increase_type is distinct from 'CPI'
        and coalesce(terms.primary_death_date, terms.secondary_death_date) is null
),

days as (
    select
        * exclude (basis_name),
        basis_name as day_name,
        unnest({{ trials }}) as trial_pct,
        concat(day_name, ' ', trial_pct) as basis_name,
    from {{ ref('income_value', 'int_bases__tabulated') }}
    where starts_with(basis_name, 'day ')
),

tenors as (
    select
        days.basis_name,
        points.curve_year as tenor_years,
        points.treasury_rate_pct,
        days.trial_pct as spread_pct,
    from days
    inner join {{ ref('income_value', 'int_curve_rates') }} as points
        on days.day_name = points.basis_name
    where points.treasury_rate_pct is not null
),

curve_rates as (
    {{ expand_curve('tenors') }}
),

curves as (
    {{ list_forward_rates('curve_rates') }}
),

bases as materialized (
    select
        days.* exclude (monthly_forward_rates, male_mortality, female_mortality), -- noqa: RF02
        valuation_basis(
            days.valuation_date,
            curves.monthly_forward_rates,
            days.male_mortality,
            days.female_mortality
        ) as basis_handle,
    from days
    inner join curves on days.basis_name = curves.basis_name
),

valued as (
    select
        sales.carrier,
        sales.contract_id,
        bases.trial_pct,
        ln(greatest(
            {{ value_on('bases', 'sales', 'sales.valuation_date', 'bases.age_rule') }}.income_value,
            0.01
        ) / sales.premium) as log_error,
    from sales
    inner join bases on sales.issue_date = bases.valuation_date
),

-- The log of a value is nearly linear in the spread, so a parabola finds where it is the premium's.
implied as materialized (
    select
        list(log_error order by trial_pct) as y,
        (y[1] - y[3]) / {{ trials[2] - trials[0] }} as sensitivity,
        abs(y[2]) < 10 * sensitivity as is_plausible,
        {% for at, (a, b) in [(1, (2, 3)), (2, (1, 3)), (3, (1, 2))] %}
            {{ "+" if not loop.first }} {{ trials[at - 1] }} * y[{{ a }}] * y[{{ b }}]
            / ((y[{{ at }}] - y[{{ a }}]) * (y[{{ at }}] - y[{{ b }}]))
        {% endfor %} as spread_pct,
    from valued
    group by carrier, contract_id
),

middle as (
    select median(spread_pct) as spread_pct from implied
    where is_plausible
),

misses as (
    select
        implied.*,
        abs(implied.sensitivity * (implied.spread_pct - middle.spread_pct)) as miss,
    from implied
    cross join middle
    where implied.is_plausible
),

-- Five median misses are about 3.4 standard deviations, however wild the worst rows are.
kept as (
    select
        *,
        sensitivity * sensitivity as weight,
        sum(weight * spread_pct) over () / sum(weight) over () as fitted_pct,
    from misses
    where miss <= (select greatest(5 * median(x.miss), 0.001) from misses as x)
)

select
    (select count(*) from implied) as sales_read,
    count(*) as sales_used,
    round(any_value(fitted_pct), 8) as spread_pct,
    100 * sqrt(sum(weight * power(spread_pct - fitted_pct, 2)) / (count(*) - 1)) as scatter_pct,
    1.96 * scatter_pct / 100 / sqrt(sum(weight)) as margin_pct,
from kept
