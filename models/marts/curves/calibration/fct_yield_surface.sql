with cells as (
    select * from {{ ref('int_calibration__fitted') }}
    where gender is not null
)

{{ stamped('cells') }}
