{{ in_group('calibration') }}

with supplied as (
    {{ supplied('quotes', [
        'carrier', 'gender', 'age', 'deferral_years', 'certain_years', 'premium', 'rating',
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
        cast(supplied.deferral_years as integer) as deferral_years,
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
