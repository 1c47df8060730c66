{{ waits_for('int_audit__income_values') }}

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
        owner_id,
        file_kind,
    from {{ ref('income_value', 'int_load_rows') }}
    where status = 'rejected'
)

{{ with_run_id_of_date('rejected') }}
union all by name
{{ rows_not_replaced('rejected_contracts', ['run_id', 'source_file', 'source_row']) }}
