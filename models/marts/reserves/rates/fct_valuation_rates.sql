with rates as (
    select
        law,
        rate_year,
        product_class,
        valuation_basis,
        has_cash_settlement,
        guarantees_future_considerations,
        plan_type,
        duration_over_years,
        duration_up_to_years,
        weight,
        cast(reference_x36 / 36 as decimal(18, 8)) as reference_rate_pct,
        formula_rate_pct,
        valuation_rate_pct,
    from {{ ref('int_valuation_rates') }}
    where basis_name = 'book'
)

{{ stamped('rates') }}
