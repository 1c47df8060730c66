{{ in_group('comparison') }}

with chosen as (
    {{ supplied_or_seed('survey_premiums', {
        'gender': 'varchar',
        'age': 'integer',
        'certain_years': 'integer',
        'premium': 'decimal(18, 2)',
    }) }}
)

select * from chosen
