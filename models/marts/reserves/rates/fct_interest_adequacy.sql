{{ in_group('rates') }}
{{ config(tags=['audit']) }}

with contracts as (
    select * from {{ ref('income_value', 'int_adequacy_contracts') }}
),

investments as (
    select
        struct_pack(
            outstanding := list(share_pct / 100 order by year_or_fall)
            filter (where schedule = 'outstanding'),
            rate_falls := list(year_or_fall / 100 order by year_or_fall)
            filter (where schedule = 'not_prepaid'),
            not_prepaid := list(share_pct / 100 order by year_or_fall)
            filter (where schedule = 'not_prepaid')
        ) as schedules,
    from {{ ref('income_value', 'adequacy_investments') }}
),

trends as (
    select
        unnest(['falling', 'rising']) as rate_trend,
        unnest([-0.0025, 0.0025]) as yearly_trend,
),

solved as (
    select
        contracts.case_id,
        contracts.terms.projection_years,
        trends.rate_trend,
        interest_adequacy(
            struct_insert(contracts.terms, yearly_trend := cast(trends.yearly_trend as double)),
            investments.schedules
        ) as adequacy,
    from contracts
    cross join trends
    cross join investments
),

stated as (
    select
        case_id,
        rate_trend,
        adequacy.weighting_factor,
        {% for name in [
            'valuation_rate', 'average_excess', 'worst_average_excess', 'average_deficiency',
            'worst_average_deficiency',
        ] %}
            100 * adequacy.{{ name }} as {{ name }}_pct,
        {% endfor %}
        projection_years as fitted_projection_years,
    from solved
)

select * from stated
