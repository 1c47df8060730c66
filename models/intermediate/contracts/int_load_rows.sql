with parts as (
    select * from {{ ref('income_value', 'int_load_parts') }}
)

select
    results.* replace (parts.load_carrier as carrier),
    results.carrier is null as is_torn,
    {{ file_kind('parts.has_only_values') }} as file_kind,
from {{ rows_taken() }} as results
inner join parts
    on
        results.valuation_date = parts.valuation_date
        and results.source_file is not distinct from parts.source_file
        and results.carrier is not distinct from parts.carrier
