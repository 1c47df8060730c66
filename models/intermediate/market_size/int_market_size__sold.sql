{{ in_group('market-size') }}
{{ config(materialized='ephemeral') }}

with book as (
    select * from {{ ref('income_value', 'int_bases') }}
    where basis_name = 'book'
),

-- A year's sales are made in its middle, or in the middle of as much of it as has passed.
sales as materialized (
    select
        cast(given.year as integer) as sale_year,
        given.product_type,
        cast(given.premium as double) as premium,
        cast(given.pricing_rate_pct as double) / 100 as pricing_rate,
        if(
            sale_year < year(book.valuation_date),
            make_date(sale_year, 7, 1),
            make_date(sale_year, 1, 1) + cast(dayofyear(book.valuation_date) // 2 as integer)
        ) as sold_on,
        sale_year as basis_name,
        sale_year as projection_year,
        book.mortality_table,
        book.improvement_scale,
        book.curve_set,
    from (
        {{ supplied('annuity_sales', ['year', 'product_type', 'premium', 'pricing_rate_pct']) }}
    ) as given
    cross join book
),

years as (
    select distinct on (sale_year) * from sales
),

whole_curves as (
    select
        curve_set,
        curve_date,
    from {{ ref('income_value', 'stg_yield_curves') }}
    group by all
    having count(treasury_rate_pct + spread_pct) = 4
),

nearest_curves as (
    select distinct on (years.basis_name)
        years.basis_name,
        whole_curves.*,
    from years
    inner join whole_curves
        on
            years.curve_set = whole_curves.curve_set
            and years.sale_year = year(whole_curves.curve_date)
    order by abs(whole_curves.curve_date - years.sold_on), whole_curves.curve_date
),

tenors as (
    select
        nearest_curves.basis_name,
        points.*,
    from nearest_curves
    inner join {{ ref('income_value', 'stg_yield_curves') }} as points
        using (curve_set, curve_date) -- noqa: ST07
),

curve_rates as (
    {{ expand_curve('tenors') }}
),

curves as (
    {{ list_forward_rates('curve_rates') }}
),

mortality_rates as (
    {{ project_mortality('years') }}
),

mortality as (
    {{ list_mortality('mortality_rates') }}
),

handles as materialized (
    select
        years.sale_year,
        curves.basis_name is not null as has_curve,
        valuation_basis(
            years.sold_on,
            coalesce(curves.monthly_forward_rates, [0]),
            mortality.male_mortality,
            mortality.female_mortality
        ) as basis_handle,
    from years
    inner join mortality on years.basis_name = mortality.basis_name
    left join curves on years.basis_name = curves.basis_name
),

sold as (
    select
        mix.* exclude (weight, average_premium), -- noqa: RF02
        sales.sale_year,
        sales.sold_on,
        cast(sales.sold_on + to_months(mix.first_payment_months) as date) as payment_start_date,
        sales.premium * mix.weight as premium,
        sales.premium * mix.weight / mix.average_premium as contracts,
        struct_concat(
            {{ annuity_for_sale('mix', 'sales.sold_on', 'mix.average_premium') }},
            struct_pack(deferral_death_benefit := if(mix.payout_option = 'LO', 'NONE', 'PREMIUM'))
        ) as terms,
        annuity_payment(
            case
                when handles.has_curve or sales.pricing_rate is not null then handles.basis_handle
                else {{ refuse(
                    "'No curve is dated in ', sales.sale_year, ', so its sales cannot be priced. "
                    ~ "Give its rates, or a pricing_rate_pct beside its sales.'"
                ) }}
            end,
            struct_concat(terms, struct_pack(assumed_interest_rate := sales.pricing_rate))
        ) as payment_amount,
    from sales
    inner join handles on sales.sale_year = handles.sale_year
    inner join {{ ref('income_value', 'int_market_size__mix') }} as mix
        on sales.product_type = mix.product_type
)

select * from sold
