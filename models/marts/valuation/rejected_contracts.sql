-- depends_on: {{ ref('int_loads') }}

with rejected as (
    {{ rejected_rows(
        ref('int_contracts__results'),
        ref('int_load_parts'),
        ['distributor', 'advisor_id', 'household_id'],
    ) }}
)

{{ stamped('rejected') }}
