{{ in_group('rates') }}
{{ config(tags=['reserves', 'payout-reserves']) }}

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
        case
            when is_chain_broken
                then concat(
                    'the half-point rule chains from 1980, but the yields lack a year since 1979, ',
                    'so the rate in effect may differ'
                )
        end as warnings,
    from {{ ref('income_value', 'int_valuation_rates') }}
    where basis_name = 'book'
)

{{ with_run_id('rates') }}
