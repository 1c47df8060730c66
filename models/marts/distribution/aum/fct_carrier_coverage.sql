-- depends_on: {{ ref('int_restated_dates') }}

select
    *,
    if(is_missing, 0, last_reported_value) as income_value,
from {{ ref('int_carrier_coverage') }}
where {{ is_restated('aum') }}
