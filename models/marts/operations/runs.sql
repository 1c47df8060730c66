with settings as (
    select * from {{ ref('income_value', 'stg_settings') }}
),

subjects as (
    select * exclude (built_at, product_version, given_settings)
    from {{ no_rows_of('runs') }}
    {{ union_each_subject('runs') }}
),

runs as (
    select subjects.* replace (coalesce(subjects.run_id, settings.run_id) as run_id)
    from subjects
    cross join settings
    {% if may_only_restate() %}
        -- With no book to value, a build still restates marts.
        union all by name
        select
            settings.run_id,
            settings.command_name as subject,
            {{ book_date() }} as valuation_date,
            0 as rows_read,
        from settings
        where not exists (select 1 from subjects)
    {% endif %}
),

recorded as (
    select
        runs.*,
        timezone('UTC', current_timestamp) as built_at,
        settings.product_version,
        settings.given_settings,
    from runs
    cross join settings
)

select * from recorded
