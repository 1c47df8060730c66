-- depends_on: {{ ref('income_value', 'int_restated_books') }}

{{ gathered(
    'rejected_contracts',
    {
        'subject': 'varchar',
        'valuation_date': 'date',
        'carrier': 'varchar',
        'contract_id': 'varchar',
        'source_file': 'varchar',
        'source_row': 'bigint',
        'reasons': 'varchar',
        'distributor': 'varchar',
        'advisor_id': 'varchar',
        'household_id': 'varchar',
        'file_kind': 'varchar',
        'owner_id': 'varchar',
        'run_id': 'varchar',
    },
) }}
