{{ in_group('calibration') }}

with scenarios as (
    select * from {{ ref('income_value', 'int_calibration__repriced') }}
),

basis as (
    select * from {{ ref('income_value', 'int_bases') }}
    where basis_name = 'book'
),

described as (
    select
        'calibration' as subject,
        basis.valuation_date,
        basis.curve_date,
        concat('calibrated_', scenarios.calibration_method) as curve_source,
        basis.mortality_table,
        basis.improvement_scale,
        basis.projection_year,
        cast(sum(scenarios.quotes_read) as bigint) as rows_read,
    from scenarios
    cross join basis
    group by all
)

select * from described
