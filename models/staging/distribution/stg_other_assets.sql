with supplied as (
    {{ remembered('other_assets', {
        'distributor': 'varchar',
        'household_id': 'varchar',
        'other_assets': 'decimal(18, 2)',
    }) }}
)

select * replace ({{ or_unassigned('distributor') }} as distributor) from supplied
