{{ in_group('market-size') }}
{{ config(materialized='ephemeral') }}

with sold as materialized (
    select * from {{ ref('income_value', 'int_market_size__sold') }}
),

book as (
    select * from {{ ref('income_value', 'int_bases__tabulated') }}
    where basis_name = 'book'
),

-- Each changes what has happened since the sales, and not the incomes that they bought.
scenarios as (
    select given.* from (
        values
        ('estimate', 0, 1),
        ('spread 0.5 higher', 0.5, 1),
        ('spread 0.5 lower', -0.5, 1),
        ('mortality 10% heavier', 0, 1.1),
        ('mortality 10% lighter', 0, 0.9),
        ('low', 0.5, 1.1),
        ('high', -0.5, 0.9)
    ) as given (basis_name, spread_shift_pct, mortality_factor)
),

tenors as (
    select
        scenarios.basis_name,
        points.curve_year as tenor_years,
        points.treasury_rate_pct,
        points.spread_pct + scenarios.spread_shift_pct as spread_pct,
    from {{ ref('income_value', 'int_curve_rates') }} as points
    cross join scenarios
    where points.basis_name = 'book' and points.treasury_rate_pct is not null
),

curve_rates as (
    {{ expand_curve('tenors') }}
),

curves as (
    {{ list_forward_rates('curve_rates') }}
),

handles as materialized (
    select
        scenarios.*,
        book.valuation_date,
        book.last_age,
        valuation_basis(
            book.valuation_date,
            curves.monthly_forward_rates,
            {% for rates in ['male_mortality', 'female_mortality'] %}
                [{{ scaled_rate('x', 'scenarios.mortality_factor') }} for x in book.{{ rates }}]
                {{- "," if not loop.last }}
            {% endfor %}
        ) as basis_handle,
    from scenarios
    inner join curves on scenarios.basis_name = curves.basis_name
    cross join book
),

calendar_years as (
    select
        book.mortality_table,
        book.improvement_scale,
        unnest(range((select min(sold.sale_year) from sold), year(book.valuation_date) + 1))
            as calendar_year,
        calendar_year as basis_name,
        calendar_year as projection_year,
    from book
),

death_rates as (
    {{ project_mortality('calendar_years') }}
),

-- Each life that bought, with the years from its sale to today and to its first payment.
spans as (
    {% for life in ['', 'joint_'] %}
        {{ "union" if not loop.first }}
        select
            sold.sale_year,
            {{ 'sold.' ~ life ~ 'gender' }} as gender,
            {{ 'sold.' ~ life ~ 'age' }} as age,
            unnest([book.valuation_date, least(book.valuation_date, sold.payment_start_date)])
                as through_date,
            sold.sold_on,
        from sold
        cross join book
    {% endfor %}
),

policy_years as (
    select
        *,
        date_sub('month', sold_on, through_date) / 12 as years,
        unnest(range(cast(floor(years) as integer) + 1)) as years_before,
    from spans
    where age is not null
),

-- A policy year's deaths are at the rates of the year in which it starts, spread evenly over it.
survival as materialized (
    select
        scenarios.basis_name,
        policy_years.sale_year,
        policy_years.gender,
        policy_years.age,
        policy_years.through_date,
        product(
            1 - least(policy_years.years - policy_years.years_before, 1)
            * coalesce(
                {{ scaled_rate('death_rates.projected_rate', 'scenarios.mortality_factor') }}, 1
            )
        ) as alive,
    from policy_years
    cross join scenarios
    left join death_rates
        on
            policy_years.sale_year + policy_years.years_before = death_rates.basis_name
            and policy_years.gender = death_rates.gender
            and policy_years.age + policy_years.years_before = death_rates.age
    group by all
),

{% set chances = {
    'first_now': ('', 'handles.valuation_date'),
    'second_now': ('joint_', 'handles.valuation_date'),
    'first_at_start': ('', 'least(handles.valuation_date, sold.payment_start_date)'),
    'second_at_start': ('joint_', 'least(handles.valuation_date, sold.payment_start_date)'),
} %}
aged as (
    select
        sold.*,
        handles.basis_name as scenario,
        handles.basis_handle,
        handles.valuation_date,
        handles.last_age,
        date_sub('month', sold.sold_on, handles.valuation_date) as months_passed,
        {% for name in chances %}
            if(sold.payout_option = 'PC', 1, coalesce({{ name }}.alive, 0)) as {{ name }},
        {% endfor %}
    from sold
    cross join handles
    {% for name, (life, through_date) in chances.items() %}
        left join survival as {{ name }}
            on
                handles.basis_name = {{ name }}.basis_name
                and sold.sale_year = {{ name }}.sale_year
                and {{ 'sold.' ~ life ~ 'gender' }} = {{ name }}.gender
                and {{ 'sold.' ~ life ~ 'age' }} = {{ name }}.age
                and {{ through_date }} = {{ name }}.through_date
    {% endfor %}
),

-- Once all have died, a guarantee goes on only if someone lived to the first payment.
states as (
    select
        *,
        unnest([true, true, false, false]) as is_first_alive,
        unnest([true, false, true, false]) as is_second_alive,
        unnest([
            first_now * second_now,
            first_now * (1 - second_now),
            (1 - first_now) * second_now,
            (1 - first_now) * (1 - second_now) - (1 - first_at_start) * (1 - second_at_start)
        ]) as chance,
    from aged
),

valued as (
    select
        *,
        annuity_value(
            basis_handle,
            struct_update(
                terms,
                payment_amount := payment_amount,
                {% for life, age, is_alive in [
                    ('primary', 'age', 'is_first_alive'), ('secondary', 'joint_age', 'is_second_alive')
                ] %}
                    {{ life }}_age_months := if(
                        {{ is_alive }} and {{ age }} is not null and payout_option != 'PC',
                        least(12 * {{ age }} + months_passed, 12 * last_age + 11),
                        null
                    ){{ "," if not loop.last }}
                {% endfor %}
            )
        ).income_value as value_of_one,
    from states
    where chance > 0
)

select
    scenario,
    sale_year,
    product_type,
    cast(age + months_passed // 12 as integer) as age,
    sum(contracts * chance * value_of_one) as income_value,
    sum(contracts * chance * if(payment_start_date <= valuation_date, 12 * payment_amount, 0))
        as annual_income,
    sum(contracts * chance) as contracts,
from valued
where value_of_one > 0
group by all
