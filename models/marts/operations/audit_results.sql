with results as (
    {{ gathered(
        'audit_results',
        {
            'audit': 'varchar',
            'case_id': 'varchar',
            'expected': 'decimal(24, 8)',
            'actual': 'decimal(24, 8)',
            'tolerance': 'decimal(24, 8)',
        },
    ) }}
),

judged as (
    select
        *,
        {{ audit_case_passes() }} as passed,
    from results
)

{{ stamped('judged') }}
