with settings as (
    select * from {{ ref('income_value', 'stg_settings') }}
),

subjects as (
    {{ gathered(
        'runs',
        {
            'run_id': 'varchar',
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
),

runs as (
    select subjects.* replace (coalesce(subjects.run_id, settings.run_id) as run_id)
    from subjects
    cross join settings
    {% if not has_book() or (not var('inputs_are_landed') and is_in_this_build('int_loads')) %}
        -- With no book to value, a build still restates marts.
        union all by name
        select
            settings.run_id,
            {{ setting('action', 'rebuild') }} as subject,
            {{ book_date() }} as valuation_date,
            0 as rows_read,
        from settings
        where not exists (select 1 from subjects)
    {% endif %}
),

stamped as (
    select
        runs.*,
        timezone('UTC', current_timestamp) as built_at,
        settings.product_version,
        settings.given_settings,
    from runs
    cross join settings
)

select * from stamped
