{{ config(enabled=builds('comparison')) }}

{{ supplied_or_seed('survey_premiums', {
    'gender': 'varchar',
    'age': 'integer',
    'certain_years': 'integer',
    'premium': 'decimal(18, 2)',
}) }}
