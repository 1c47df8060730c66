{# How a valuation basis is worked out. Each takes relations with a `basis_name`, so that the
   book, its shocks and the comparisons all share one rule. #}

{# Years 1 to 31 of Appendix C, from a Treasury rate and a spread at each tenor. #}
{% macro expand_curve(tenors) -%}
    with spot_rates as (
        select
            *,
            (treasury_rate_pct + spread_pct) / 100 as spot_rate,
        from {{ tenors }}
    ),

    segments as (
        select
            *,
            lead(tenor_years, 1, 32) over by_tenor as next_tenor_years,
            lead(spot_rate, 1, spot_rate) over by_tenor as next_spot_rate,
        from spot_rates
        window by_tenor as (partition by basis_name order by tenor_years)
    ),

    segment_years as (
        select
            *,
            cast(unnest(range(tenor_years, next_tenor_years)) as integer) as curve_year,
        from segments
    ),

    -- Linear between tenors and flat past 30 years. Year 31 stands for all later years.
    interpolated as (
        select
            basis_name,
            curve_year,
            if(curve_year = tenor_years, treasury_rate_pct, null) as treasury_rate_pct,
            if(curve_year = tenor_years, spread_pct, null) as spread_pct,
            spot_rate
            + (next_spot_rate - spot_rate)
            * (curve_year - tenor_years) / (next_tenor_years - tenor_years) as spot_rate,
        from segment_years
    ),

    annual as (
        select
            *,
            power(1 + spot_rate / 2, 2) - 1 as annual_spot_rate,
            power(1 + spot_rate / 2, -2 * curve_year) as discount_factor,
        from interpolated
    ),

    forwards as (
        select
            *,
            lag(discount_factor, 1, 1.0) over (partition by basis_name order by curve_year)
            / discount_factor - 1 as annual_forward_rate,
        from annual
    ),

    monthly as (
        select
            *,
            power(1 + annual_forward_rate, 1 / 12) - 1 as monthly_forward_rate,
        from forwards
    )

    select * from monthly
{%- endmacro %}


{# Death rates by gender and age, from a table, a scale and a year. The strengths are
   expressions that replace the scale's own. #}
{% macro project_mortality(bases, male_strength='null', female_strength='null') -%}
    with mortality_tables as (
        select * from {{ ref('mortality_tables') }}
    ),

    mortality_rates as (
        select * from {{ ref('mortality_rates') }}
    ),

    scales as (
        select * from {{ ref('improvement_scales') }}
    ),

    strengths as (
        select * from {{ ref('improvement_strengths') }}
    ),

    scale_ages as (
        select
            improvement_scale,
            gender,
            min(age) as first_age,
            max(age) as last_age,
        from scales
        group by all
    ),

    base_rates as (
        select
            bases.basis_name,
            mortality_rates.gender,
            mortality_rates.age,
            mortality_rates.qx as base_rate,
            coalesce(
                if(mortality_rates.gender = 'M', {{ male_strength }}, {{ female_strength }}),
                strengths.strength
            ) as scale_strength,
            case
                when scale_strength = 0 or mortality_rates.age > scale_ages.last_age then 0
                else scale_strength * scales.rate
            end as improvement_rate,
            bases.projection_year - mortality_tables.base_year as years_projected,
        from {{ bases }} as bases
        inner join mortality_tables on bases.mortality_table = mortality_tables.mortality_table
        inner join mortality_rates on bases.mortality_table = mortality_rates.mortality_table
        inner join strengths
            on
                bases.improvement_scale = strengths.improvement_scale
                and mortality_rates.gender = strengths.gender
        left join scale_ages
            on
                bases.improvement_scale = scale_ages.improvement_scale
                and mortality_rates.gender = scale_ages.gender
        left join scales
            on
                bases.improvement_scale = scales.improvement_scale
                and mortality_rates.gender = scales.gender
                and mortality_rates.age = scales.age
        where mortality_rates.age >= coalesce(scale_ages.first_age, 0)
    ),

    -- Static: every age is improved to the valuation year, and no further.
    projected as (
        select
            basis_name,
            gender,
            age,
            base_rate,
            improvement_rate,
            case
                when age = max(age) over (partition by basis_name, gender) then 1
                else base_rate * power(1 - improvement_rate, years_projected)
            end as projected_rate,
        from base_rates
    )

    select * from projected
{%- endmacro %}


{# A row per basis, with the list that `valuation_basis` takes. #}
{% macro list_forward_rates(curve_rates, key='basis_name') -%}
    select
        {{ key }},
        list(monthly_forward_rate order by curve_year) as monthly_forward_rates,
    from {{ curve_rates }}
    group by all
{%- endmacro %}


{# Likewise for mortality. Looked up by age, so that a gap shows as a null and shifts nothing. #}
{% macro list_mortality(mortality, key='basis_name') -%}
    with by_gender as (
        select
            {{ key }},
            gender,
            min(age) as first_age,
            max(age) as table_end,
            map(list(age), list(projected_rate)) as rate_by_age,
        from {{ mortality }}
        group by all
    )

    select
        {{ key }},
        {%- for gender, name in [('M', 'male'), ('F', 'female')] %}
        any_value([rate_by_age[x] for x in range(table_end + 1)])
        filter (where gender = '{{ gender }}') as {{ name }}_mortality,
        any_value(first_age) filter (where gender = '{{ gender }}') as {{ name }}_first_age,
        {%- endfor %}
        min(table_end) as last_age,
    from by_gender
    group by all
{%- endmacro %}


{# The terms of a quote or an audit case, from its gender, age and certain years: $1,000 a
   month for life. #}
{% macro quoted_annuity(start_date) -%}
    struct_pack(
        payment_amount := 1000,
        payment_start_date := cast({{ start_date }} as date),
        payout_option := 'LC',
        period_end_date := cast({{ start_date }} + to_years(certain_years) as date),
        primary_gender := gender,
        primary_age_months := 12 * age
    )
{%- endmacro %}


{% macro age_in_months(birth_date, on_date, age_rule) -%}
    {%- set completed = "date_sub('month', " ~ birth_date ~ ", " ~ on_date ~ ")" -%}
    cast(
        case {{ age_rule }}
            when 'completed_months' then {{ completed }}
            when 'last_birthday' then {{ completed }} // 12 * 12
            when 'nearest_birthday' then ({{ completed }} + 6) // 12 * 12
        end as integer
    )
{%- endmacro %}


{# The basis of each run that this build's date stands on. #}
{% macro handles_of_this_date() -%}
    select
        run_id,
        valuation_basis(valuation_date, monthly_forward_rates, male_mortality, female_mortality)
            as basis_handle,
    from {{ ref('int_history__bases') }}
    where {{ is_on_this_date() }}
{%- endmacro %}
