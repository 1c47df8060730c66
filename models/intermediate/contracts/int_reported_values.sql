{{ config(materialized='table') }}

{% set is_reported = "reported_value is not null and status not in ('rejected', 'passed_over')" %}

-- A file of values is the later word on a contract whose terms came with a figure too.
with reported as (
    select distinct on (valuation_date, carrier, contract_id)
        valuation_date,
        carrier,
        contract_id,
        {% for amount in reported_amounts() %}
            {{ amount }},
        {% endfor %}
        reported_value_date,
        distributor,
        advisor_id,
        household_id,
        owner_id,
        {{ advisor_key() }} as advisor_key,
        fund_type,
        issue_date,
        own_columns,
        file_kind,
        source_file,
        source_row,
    from {{ ref('income_value', 'int_load_rows') }}
    where {{ is_reported }}
    order by status = 'received' desc
)

{{ with_run_id_of_date('reported') }}
union all by name
{{ rows_not_replaced('fct_reported_values') }}
