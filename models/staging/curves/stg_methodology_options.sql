{{ in_group('comparison') }}

with chosen as (
    {{ supplied_or_seed('methodology_options', {
        'option_name': 'varchar',
        'valuation_date': 'date',
        'rate_1y_pct': 'double',
        'rate_5y_pct': 'double',
        'rate_10y_pct': 'double',
        'rate_30y_pct': 'double',
        'spread_pct': 'double',
        'mortality_table': 'varchar',
        'improvement_scale': 'varchar',
        'male_strength': 'double',
        'female_strength': 'double',
        'is_unisex': 'boolean',
    }) }}
)

select * from chosen
