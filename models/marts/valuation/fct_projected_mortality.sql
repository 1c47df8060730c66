with used as (
    select * exclude (basis_name) from {{ ref('int_projected_mortality') }}
    where basis_name = 'book'
)

{{ stamped('used') }}
