{{ in_group('rmd') }}

-- depends_on: {{ ref('income_value', 'int_rmd__loads') }}

select
    valuation_date,
    carrier,
    rider_mix,
    age_from,
    cover_years_from,
    moneyness_pct_from,
    factor,
    contracts_sampled,
    count(*) as contracts_valued,
    cast(sum(account_value) as decimal(18, 2)) as account_value,
    cast(sum(seriatim_apv) as decimal(18, 2)) as seriatim_apv,
    cast(sum(factor_apv) as decimal(18, 2)) as factor_apv,
    cast(sum(abs(factor_apv - seriatim_apv)) as decimal(18, 2)) as absolute_error,
    max(100 * abs(factor_apv - seriatim_apv) / greatest(account_value + seriatim_apv, 1))
        as largest_error_pct,
from {{ ref('income_value', 'int_rmd__interests') }}
where basis_name = 'book'
group by all
