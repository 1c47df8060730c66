{{ in_group('statements') }}

with supplied as (
    {{ remembered_by_distributor('other_assets', {
        'distributor': 'varchar',
        'household_id': 'varchar',
        'other_assets': 'decimal(18, 2)',
    }, per='household_id') }}
)

select * replace ({{ or_unassigned('distributor') }} as distributor) from supplied
