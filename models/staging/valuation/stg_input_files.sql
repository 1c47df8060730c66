{{ config(enabled=var('inputs_are_landed')) }}

with landed as (
    {{ supplied('input_files', ['input_role', 'file_name', 'sha256', 'size_bytes']) }}
),

typed as (
    select
        input_role,
        file_name,
        sha256,
        cast(size_bytes as bigint) as size_bytes,
    from landed
)

select * from typed
