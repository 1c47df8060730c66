with contracts as (
    {{ positioned_contracts('shocks') }}
),

bases as (
    select * from {{ ref('int_history__bases') }}
    where {{ is_restated('shocks') }}
),

shocked as (
    select
        bases.*,
        shocks.*,
        concat(bases.run_id, shocks.shock) as basis_name,
    from bases
    cross join {{ ref('shocks') }} as shocks
),

tenors as (
    select
        shocked.basis_name,
        points.tenor.tenor_years,
        points.tenor.treasury_rate_pct + shocked.rate_shift_bp / 100 as treasury_rate_pct,
        points.tenor.spread_pct,
    from shocked
    cross join unnest(shocked.tenors) as points (tenor)
),

curve_rates as (
    {{ expand_curve('tenors') }}
),

curves as (
    {{ list_forward_rates('curve_rates') }}
),

-- The table still ends in certain death.
handles as materialized (
    select
        shocked.run_id,
        shocked.shock,
        valuation_basis(
            shocked.valuation_date,
            curves.monthly_forward_rates,
            {% for rates in ['male_mortality', 'female_mortality'] %}
                [
                    if(x < 1, least(x * shocked.mortality_factor, 1), x)
                    for x in shocked.{{ rates }}
                ]{{ "," if not loop.last }}
            {% endfor %}
        ) as basis_handle,
    from shocked
    inner join curves on shocked.basis_name = curves.basis_name
),

revalued as (
    select
        contracts.*,
        handles.shock,
        annuity_value(handles.basis_handle, {{ terms_of('contracts') }}) as apv,
    from contracts
    inner join handles on contracts.run_id = handles.run_id
),

totals as (
    select
        valuation_date,
        carrier,
        {{ or_unassigned('distributor') }} as distributor,
        shock,
        cast(sum(income_value) as decimal(18, 2)) as income_value,
        cast(sum(cast(apv.income_value as decimal(18, 2))) as decimal(18, 2)) as shocked_value,
    from revalued
    group by all
),

changes as (
    select
        *,
        cast(shocked_value - income_value as decimal(18, 2)) as value_change,
    from totals
)

select * from changes
