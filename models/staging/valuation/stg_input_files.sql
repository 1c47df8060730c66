{% if var('inputs_are_landed') %}
    select distinct
        settings.run_id,
        files.input_role,
        files.file_name,
        files.sha256,
        cast(files.size_bytes as bigint) as size_bytes,
    from (
        {{ supplied('input_files', ['input_role', 'file_name', 'sha256', 'size_bytes']) }}
    ) as files
    cross join {{ ref('income_value', 'stg_settings') }} as settings
{% else %}
    select
        run_id,
        'book' as input_role,
        {{ text_literal(var('contracts_relation', none) or 'sample_contracts') }} as file_name,
        sha256,
        size_bytes,
    from {{ book_runs() }}
{% endif %}
