{{ in_group('calibration') }}

with supplied as (
    {{ supplied('quotes', [
        'carrier', 'gender', 'age', 'deferral_years', 'certain_years', 'premium', 'rating',
        'first_payment_months', 'payout_option', 'joint_gender', 'joint_age', 'survivor_pct',
    ]) }}
),

ratings as (
    select * from {{ ref('income_value', 'credit_ratings') }}
),

typed as (
    select
        supplied.carrier,
        supplied.gender,
        cast(supplied.age as integer) as age,
        supplied.joint_gender,
        cast(supplied.joint_age as integer) as joint_age,
        if(supplied.joint_age is null, null, coalesce(cast(supplied.survivor_pct as double), 100))
            as survivor_pct,
        coalesce(supplied.payout_option, 'LC') as payout_option,
        coalesce(
            cast(supplied.first_payment_months as integer),
            12 * cast(supplied.deferral_years as integer)
        ) as first_payment_months,
        coalesce(cast(supplied.certain_years as integer), 0) as certain_years,
        cast(supplied.premium as decimal(18, 4)) as premium,
        case
            when supplied.rating is not null and ratings.rating is null
                then {{ refuse(
                    "supplied.carrier, ' has the rating ', supplied.rating, "
                    ~ "', which is not one of AM Best, Fitch, Moody''s or S&P.'"
                ) }}
            else ratings.is_a_or_better
        end as is_a_or_better,
    from supplied
    left join ratings on upper(supplied.rating) = ratings.rating
)

select * from typed
