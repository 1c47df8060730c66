with settings as (
    select * from {{ ref('stg_settings') }}
),

subjects as (
    {{ union_of_selected(
        [
            'int_run__valuation', 'int_run__calibration', 'int_run__illustrations',
            'int_run__rmd', 'int_run__reserves', 'int_run__revaluation',
        ],
        {
            'subject': 'varchar',
            'valuation_date': 'date',
            'curve_date': 'date',
            'curve_source': 'varchar',
            'mortality_table': 'varchar',
            'improvement_scale': 'varchar',
            'projection_year': 'integer',
            'age_rule': 'varchar',
            'cpi_rate_pct': 'decimal(18, 8)',
            'cpi_month': 'date',
            'is_standard_basis': 'boolean',
            'rows_read': 'bigint',
            'contracts_valued': 'bigint',
            'rows_rejected': 'bigint',
            'rows_received': 'bigint',
            'rows_passed_over': 'bigint',
            'contracts_warned': 'bigint',
            'income_value': 'decimal(18, 2)',
        },
    ) }}
    {% if not has_book() %}
        union all by name
        select
            {{ setting('action', none) }} as subject,
            valuation_date,
            0 as rows_read,
        from settings
    {% endif %}
),

stamped as (
    select
        settings.run_id,
        timezone('UTC', current_timestamp) as built_at,
        settings.product_version,
        settings.given_settings,
        subjects.*,
    from subjects
    cross join settings
)

select * from stamped
