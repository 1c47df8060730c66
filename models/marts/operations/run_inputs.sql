{% if var('inputs_are_landed') %}
    with files as (
        select distinct * from {{ ref('income_value', 'stg_input_files') }}
    )

    {{ stamped('files') }}
{% else %}
    {{ waits_for('int_loads') }}
    select
        run_id,
        'book' as input_role,
        {{ text_literal(var('contracts_relation', none) or 'sample_contracts') }} as file_name,
        sha256,
        size_bytes,
    from {{ book_runs() }}
{% endif %}
