{{ in_group('sizing') }}

with valued as (
    select * from {{ ref('income_value', 'int_history__values') }}
    where {{ is_restated('sizing') }}
),

survey as (
    select
        *,
        single_life_quotes + joint_life_quotes + certain_only_quotes as quotes,
    from {{ ref('income_value', 'survey_mix') }}
),

{% set features = {
    'lives': 'lives_type',
    'guarantee': 'payout_option',
    'primary_gender': 'primary_gender',
    'primary_age': 'purchase_age',
    'frequency': 'payment_frequency',
    'increase': 'increase_type',
    'fund_type': 'fund_type',
    'state': 'state',
} %}

-- The survey is of quotes, so its ages are those at purchase.
aged as not materialized (
    select
        *,
        primary_age - date_sub('year', issue_date, valuation_date) as purchase_age,
    from valued
),

by_feature as (
    {% for dimension, column in features.items() %}
        select
            valuation_date,
            '{{ dimension }}' as dimension,
            cast({{ column }} as varchar) as feature,
            count(*) as contracts,
            sum(income_value) as income_value,
        from aged
        group by valuation_date, {{ column }}
        {% if not loop.last %}
            union all
        {% endif %}
    {% endfor %}
),

book as (
    select
        by_feature.valuation_date,
        by_feature.dimension,
        case by_feature.dimension
            when 'lives'
                then
                    case by_feature.feature
                        when 'S' then 'single'
                        when 'J' then 'joint'
                        else 'certain only'
                    end
            when 'guarantee'
                then
                    case
                        when by_feature.feature = 'LO' then 'life only'
                        when by_feature.feature = 'IR' then 'installment refund'
                        when by_feature.feature in ('CR', 'LR') then 'cash refund'
                        else 'period'
                    end
            when 'increase' then coalesce(by_feature.feature, 'none')
            else coalesce(survey.category, by_feature.feature, 'unspecified')
        end as category,
        cast(sum(by_feature.contracts) as bigint) as contracts_valued,
        cast(sum(by_feature.income_value) as decimal(18, 2)) as income_value,
    from by_feature
    left join survey
        on
            by_feature.dimension = survey.dimension
            and by_feature.dimension in ('primary_age', 'fund_type', 'state')
            and if(
                by_feature.dimension = 'primary_age',
                try_cast(by_feature.feature as integer)
                between coalesce(survey.lowest, -999) and coalesce(survey.highest, 999),
                {{ code_key('by_feature.feature') }} = {{ code_key('survey.category') }}
            )
    group by all
),

surveyed as (
    select
        dimension,
        category,
        sum(quotes) as quotes,
    from survey
    where dimension in (select book.dimension from book)
    group by all
    union all
    select
        'lives' as dimension,
        unnest(['single', 'joint', 'certain only']) as category,
        unnest([sum(single_life_quotes), sum(joint_life_quotes), sum(certain_only_quotes)])
            as quotes,
    from survey
    where dimension = 'frequency'
),

dates as (
    select distinct valuation_date from book
),

surveyed_by_date as (
    select
        dates.valuation_date,
        surveyed.*,
    from surveyed
    cross join dates
),

side_by_side as (
    select * -- noqa: RF02
    from book
    full join surveyed_by_date using (valuation_date, dimension, category) -- noqa: ST07
),

shares as (
    select
        valuation_date,
        dimension,
        category,
        coalesce(contracts_valued, 0) as contracts_valued,
        coalesce(income_value, 0) as income_value,
        if(category = 'unspecified', null, coalesce(contracts_valued, 0))
        / nullif(sum(if(category = 'unspecified', 0, contracts_valued)) over by_dimension, 0)
            as book_share,
        coalesce(quotes, 0) / sum(quotes) over by_dimension as survey_share,
    from side_by_side
    window by_dimension as (partition by valuation_date, dimension)
)

select * from shares
