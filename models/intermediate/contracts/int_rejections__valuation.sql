{{ config(tags=['valuation']) }}

with rejected as (
    select
        'income_value' as subject,
        valuation_date,
        carrier,
        contract_id,
        source_file,
        source_row,
        reasons,
        distributor,
        advisor_id,
        household_id,
        file_kind,
    from {{ ref('int_load_rows') }}
    where status = 'rejected'
)

{{ stamped('rejected') }}
{{ and_those_kept('rejected_contracts', ['run_id', 'source_file', 'source_row']) }}
