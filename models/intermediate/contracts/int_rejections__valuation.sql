{{ config(tags=['valuation']) }}

with rejected as (
    {{ rejected_rows(
        'income_value',
        ref('int_contracts__results'),
        ref('int_load_parts'),
        ['distributor', 'advisor_id', 'household_id'],
    ) }}
)

{{ stamped('rejected') }}
{{ and_those_added_to('rejected_contracts') }}
