with results as (
    {{ union_of_selected(
        [
            'int_audit__income_values', 'int_audit__methodology', 'int_audit__rmd',
            'int_audit__ag33', 'int_audit__rates_1979', 'int_audit__adequacy',
        ],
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
