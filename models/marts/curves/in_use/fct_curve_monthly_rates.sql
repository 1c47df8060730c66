with annual_rates as (
    select * from {{ ref('income_value', 'fct_curve_annual_rates') }}
),

books as (
    select * from {{ book_runs() }}
),

-- Month 361 stands for all later months.
months as (
    select
        annual_rates.*,
        unnest(
            range(12 * annual_rates.curve_year - 11, least(12 * annual_rates.curve_year, 361) + 1)
        ) as curve_month,
    from annual_rates
    inner join books on annual_rates.run_id = books.run_id
),

monthly_rates as (
    select
        run_id,
        curve_date,
        cast(curve_month as integer) as curve_month,
        monthly_forward_rate,
        discount_factor
        * power(1 + monthly_forward_rate, 12 * curve_year - curve_month) as discount_factor,
    from months
)

select * from monthly_rates
