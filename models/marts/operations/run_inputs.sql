with files as (
    select distinct * from {{ ref('stg_input_files') }}
)

{{ stamped('files') }}
