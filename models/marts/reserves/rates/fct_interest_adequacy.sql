with cases as (
    select * from {{ ref('adequacy_cases') }}
),

mortality as (
    select * from {{ ref('adequacy_mortality') }}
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
    from {{ ref('adequacy_investments') }}
),

trends as (
    select
        unnest(['falling', 'rising']) as rate_trend,
        unnest([-0.0025, 0.0025]) as yearly_trend,
),

annuities as (
    select
        cases.case_id,
        trends.rate_trend,
        struct_pack(
            mortality := list(mortality.qx order by mortality.age),
            expense_rate := any_value(cases.expense_pct) / 100,
            tax_rate := any_value(cases.tax_pct) / 100,
            yearly_trend := cast(any_value(trends.yearly_trend) as double)
        ) as annuity,
    from cases
    inner join mortality
        on cases.mortality_table = mortality.mortality_table and cases.issue_age <= mortality.age
    cross join trends
    group by cases.case_id, trends.rate_trend
),

solved as (
    select
        annuities.*,
        interest_adequacy(annuities.annuity, investments.schedules) as adequacy,
    from annuities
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
    from solved
)

select * from stated
