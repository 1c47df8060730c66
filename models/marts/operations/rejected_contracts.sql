-- depends_on: {{ ref('int_restated_books') }}

{{ union_of_selected(
    ['int_rejections__valuation', 'int_rejections__rmd', 'int_rejections__reserves'],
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
        'run_id': 'varchar',
    },
) }}
