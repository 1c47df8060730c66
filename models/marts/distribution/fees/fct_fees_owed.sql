{{ in_group('fees') }}
{{ config(materialized='table') }}

{% set share = {
    'distributor': 'varchar', 'advisor_id': 'varchar', 'share_pct': 'decimal(18, 8)',
    'turn': 'integer',
} %}
{% set trail = {
    'distributor': 'varchar', 'carrier': 'varchar', 'annual_rate_pct': 'decimal(18, 8)',
} %}

with lines as (
    select * from {{ ref('income_value', 'int_fees__lines') }}
),

charges as (
    select * from {{ ref('income_value', 'int_fees__charges') }}
),

{% for name, shape in [('shares', share), ('trails', trail)] %}
    all_{{ name }} as (
        select
            charge,
            distributor_key,
            unnest( -- noqa: AL03
                from_json({{ name }}, '{{ [shape] | tojson }}'), recursive := true
            ),
        from charges
    ),

    {{ name }} as (
        select * from all_{{ name }}
        where coalesce({{ name_key('distributor') }} = distributor_key, true)
    ),
{% endfor %}

-- An advisor's own row comes first. With no table, an advisor has it all.
advisors as (
    select distinct on (lines.charge, lines.advisor_id)
        lines.charge,
        lines.advisor_id,
        case
            when lines.advisor_id = 'unassigned' then 0
            when charges.shares is null then 100
            else shares.share_pct
        end as share_pct,
    from (select distinct on (charge, advisor_id) * from lines) as lines
    inner join charges on lines.charge = charges.charge
    left join shares
        on
            lines.charge = shares.charge
            and coalesce(shares.advisor_id, lines.advisor_id) = lines.advisor_id
    order by shares.turn, shares.advisor_id nulls last, shares.distributor nulls last
),

carriers as (
    select distinct on (charge, carrier_key)
        charge,
        {{ name_key('carrier') }} as carrier_key,
        annual_rate_pct as trail_pct,
    from trails
    order by distributor nulls last
),

-- A fee is worked out in whole 1e-18ths of a cent. Its total is first rounded to a billionth of a
-- cent, so that what the division drops cannot turn an exact half cent down.
priced as (
    select
        lines.*,
        advisors.share_pct,
        cast(lines.last_day - lines.first_day + 1 as integer) as days,
        {{ in_units('lines.billed_value', 2) }} * if(lines.kind = 'refund', -days, days)
        * {{ period_months('lines.for_period') }} as cent_days,
        12 * cast(lines.period_days as hugeint) as days_a_year,
        cent_days * coalesce(lines.yearly_rate, 0) // (days_a_year * 10000) as exact_fee,
        cent_days * {{ in_units('coalesce(carriers.trail_pct, 0)', 8) }} as trail_days,
        row_number() over in_order as line_number,
    from lines
    inner join advisors using (charge, advisor_id) -- noqa: ST07
    left join carriers
        on lines.charge = carriers.charge and {{ name_key('lines.carrier') }} = carriers.carrier_key
    where lines.yearly_rate is not null or carriers.trail_pct > 0
    window in_order as (
        partition by lines.period, lines.distributor_key, lines.household_id
        order by
            lines.carrier is null, lines.period != lines.for_period, lines.carrier,
            lines.contract_id, lines.first_day, lines.kind != 'refund'
    )
),

running as (
    select
        *,
        {{ rounded_quotient('sum(exact_fee) over so_far', 1000000000) }} as total_so_far,
    from priced
    window so_far as (partition by period, distributor_key, household_id order by line_number)
),

-- A household's fee is rounded once, and shared among its lines by running totals.
in_cents as (
    select
        *,
        {{ rounded_quotient('total_so_far', 1000000000) }} as cents_so_far,
        cents_so_far - lag(cents_so_far, 1, 0)
            over (partition by period, distributor_key, household_id order by line_number)
            as fee_cents,
        {{ rounded_quotient('trail_days', 'days_a_year * 10000000000') }} as trail_cents,
        cast({{ rounded_quotient('coalesce(yearly_rate, 0)', 10 ** 12) }} as bigint)
            as rate_units,
    from running
),

valued as (
    select * from {{ ref('income_value', 'fct_income_values') }}
    where not is_standard_basis
)

select
    in_cents.period,
    in_cents.distributor,
    in_cents.household_id,
    cast(in_cents.line_number as integer) as line_number,
    in_cents.advisor_id,
    in_cents.carrier,
    in_cents.contract_id,
    in_cents.kind,
    in_cents.for_period,
    in_cents.first_day,
    in_cents.last_day,
    in_cents.days,
    in_cents.period_days,
    in_cents.billed_value,
    in_cents.listed_on,
    in_cents.valued_on,
    in_cents.is_carried,
    coalesce(in_cents.loaded_on - in_cents.valued_on > {{ var('check_stale_days') }}, false)
        as is_stale,
    valued.carrier is not null as is_off_standard,
    cast(in_cents.rate_units * 0.00000001 as decimal(18, 8)) as annual_rate_pct,
    in_cents.tier_assets,
    cast(in_cents.other_assets as decimal(18, 2)) as other_assets,
    in_cents.tiers,
    {% for name in ['fee', 'trail'] %}
        {{ from_cents('in_cents.' ~ name ~ '_cents') }} as {{ name }},
        cast({{ name }} * in_cents.share_pct * 0.01 as decimal(18, 2)) as advisor_{{ name }},
        cast({{ name }} - advisor_{{ name }} as decimal(18, 2)) as firm_{{ name }},
    {% endfor %}
    (in_cents.period, in_cents.distributor_key, in_cents.household_id) in (
        select (x.period, x.distributor_key, x.household_id)
        from {{ ref('income_value', 'int_fees__held') }} as x
    ) as is_held,
from in_cents
left join valued
    on
        in_cents.loaded_on = valued.valuation_date
        and in_cents.carrier = valued.carrier
        and in_cents.contract_id = valued.contract_id
        and in_cents.last_value = valued.income_value
