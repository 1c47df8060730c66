{# These take relations with a `basis_name`, so that the book, its shocks and the comparisons all
   share one rule. #}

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


{# A row per basis, with the list that `valuation_basis` takes. #}
{% macro list_forward_rates(curve_rates, key='basis_name') -%}
    select
        {{ key }},
        list(monthly_forward_rate order by curve_year) as monthly_forward_rates,
    from {{ curve_rates }}
    group by all
{%- endmacro %}
