with results as (
    {{ union_of_selected(
        ['int_audit__income_values', 'int_audit__methodology'],
        {
            'audit': 'varchar',
            'case_id': 'varchar',
            'expected': 'decimal(24, 8)',
            'actual': 'decimal(24, 8)',
            'tolerance': 'decimal(24, 8)',
        },
    ) }}
),

settings as (
    select * from {{ ref('stg_settings') }}
),

judged as (
    select
        results.*,
        {{ audit_case_passes() }} as passed,
        settings.run_id,
    from results
    cross join settings
)

select * from judged
