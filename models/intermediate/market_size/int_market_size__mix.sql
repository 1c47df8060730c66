{{ in_group('market-size') }}
{{ config(materialized='ephemeral') }}

{% set columns = {
    'product_type': 'varchar', 'average_premium': 'double',
    'payout_option': 'varchar', 'gender': 'varchar', 'age': 'integer', 'joint_gender': 'varchar',
    'joint_age': 'integer', 'certain_years': 'integer', 'first_payment_months': 'integer',
} %}

with own as (
    select
        {% for name, kind in columns.items() %}
            cast(given.{{ name }} as {{ kind }}) as {{ name }},
        {% endfor %}
        cast(given.share as double) as weight,
    from ({{ supplied('sales_mix', columns | list + ['share']) }}) as given
),

-- A band stands at its middle, and an open one a little way beyond its end.
bands as (
    {% for lives in ['single_life', 'joint_life', 'certain_only'] %}
        {{ "union all" if not loop.first }}
        select
            '{{ lives }}' as lives,
            dimension,
            category,
            coalesce((lowest + highest) / 2, highest * 0.95, lowest * 1.03) as middle,
            {{ lives }}_quotes as quotes,
            quotes / sum(quotes) over (partition by dimension) as weight,
        from {{ ref('income_value', 'survey_mix') }}
        where {{ lives }}_quotes > 0
    {% endfor %}
),

premiums as (
    select
        lives,
        sum(quotes) as quotes,
        sum(weight * middle) as average_premium,
    from bands
    where dimension = 'premium'
    group by lives
),

-- Periods and deferrals go to the nearest five years, which keeps the forms few.
guarantees as (
    select
        lives,
        case
            when lives = 'certain_only' then 'PC'
            when category = 'period' then 'LC'
            when category = 'cash refund' then 'CR'
            when category = 'installment refund' then 'IR'
            else 'LO'
        end as payout_option,
        cast(if(middle is null, 0, least(greatest(round(middle / 5), 1), 6) * 5) as integer)
            as certain_years,
        sum(weight) as weight,
    from bands
    where dimension = 'guarantee'
    group by all
),

deferrals as (
    select
        lives,
        if(middle > 13, 'DIA', 'SPIA') as product_type,
        cast(if(middle > 13, greatest(round(middle / 60) * 60, 24), 1) as integer)
            as first_payment_months,
        sum(weight) as weight,
    from bands
    where dimension = 'deferral'
    group by all
),

-- The survey does not say how features go together, so they are taken to be independent.
survey as (
    select
        deferrals.product_type,
        premiums.quotes * premiums.average_premium * ages.weight * genders.weight
        * guarantees.weight * deferrals.weight as weight,
        premiums.average_premium,
        guarantees.payout_option,
        genders.category as gender,
        cast(ages.middle as integer) as age,
        if(premiums.lives = 'joint_life', if(gender = 'M', 'F', 'M'), null) as joint_gender,
        if(premiums.lives = 'joint_life', age, null) as joint_age,
        guarantees.certain_years,
        deferrals.first_payment_months,
    from premiums
    inner join bands as ages on premiums.lives = ages.lives and ages.dimension = 'primary_age'
    inner join bands as genders
        on premiums.lives = genders.lives and genders.dimension = 'primary_gender'
    inner join guarantees on premiums.lives = guarantees.lives
    inner join deferrals on premiums.lives = deferrals.lives
    where deferrals.product_type = 'SPIA' or age + deferrals.first_payment_months / 12 <= 85
),

chosen as (
    select * from own
    union all by name
    select * from survey
    where survey.product_type not in (select own.product_type from own)
)

select * replace (weight / sum(weight) over (partition by product_type) as weight)
from chosen
