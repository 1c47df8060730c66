with curve as (
    select * exclude (gender, age) from {{ ref('int_calibration__fitted') }}
    where gender is null
)

{{ stamped('curve') }}
