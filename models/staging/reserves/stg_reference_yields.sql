{{ in_group('rates') }}

{# The invented yields serve only where the books are the samples. #}
{% set is_sample = not var('deferred_annuities_relation', none)
    and not var('contracts_relation', none) %}

with given as (
    {{ supplied(
        'reference_yields',
        ['year', 'avg_12m_pct', 'avg_36m_pct', 'month', 'yield_pct'],
        is_sample and 'sample_reference_yields',
    ) }}
),

-- A year here ends on 30 June.
months as (
    select
        year(cast(given.month as date) + to_months(6)) as reference_year,
        count(*) as months_given,
        sum(cast(yield_pct as decimal(18, 8))) as total,
    from given
    where given.month is not null
    group by all
),

-- Averages are carried as 36 times themselves, since a twelfth is no exact decimal.
averages as (
    select
        reference_year,
        if(months_given = 12, 3 * total, null) as avg_12m_x36,
        if(sum(months_given) over three_years = 36, sum(total) over three_years, null)
            as avg_36m_x36,
    from months
    window three_years as (order by reference_year range 2 preceding)
    union all
    select
        cast(given.year as integer) as reference_year,
        36 * cast(avg_12m_pct as decimal(18, 8)) as avg_12m_x36,
        36 * cast(avg_36m_pct as decimal(18, 8)) as avg_36m_x36,
    from given
    where given.year is not null
),

with_audits as (
    select
        'book' as basis_name,
        *,
    from averages
    where avg_12m_x36 is not null
    union all
    select -- the rate that gives the 2013 paper's figures
        'ag33' as basis_name,
        2013 as reference_year,
        36 * 4.5 as avg_12m_x36,
        36 * 4.5 as avg_36m_x36,
    union all
    select
        case_id as basis_name,
        1979 as reference_year,
        36 * avg_12m_pct as avg_12m_x36,
        36 * avg_36m_pct as avg_36m_x36,
    from {{ ref('income_value', 'audit_rates_1979') }}
)

select * from with_audits
