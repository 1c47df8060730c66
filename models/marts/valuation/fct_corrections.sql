{% set cell = {
    'column_name': 'varchar', 'sent_cell': 'varchar', 'used_cell': 'varchar',
    'outcome': 'varchar', 'reason': 'varchar',
} %}

with loads as (
    select * from {{ ref('income_value', 'int_loads') }}
),

found as (
    select distinct
        contracts.valuation_date,
        contracts.carrier,
        contracts.contract_id,
        contracts.source_file,
        contracts.source_row,
        unnest(
            from_json(contracts.corrections, '{{ [cell] | tojson }}'), recursive := true
        ), -- noqa: AL03
    from {{ ref('income_value', 'int_contracts__valued') }} as contracts
    semi join loads
        on contracts.valuation_date = loads.valuation_date and contracts.carrier = loads.carrier
    where contracts.corrections is not null
),

-- A row that stays in its load keeps the corrections that it was read with.
kept as (
    select earlier.*
    from {{ before_this_build('fct_corrections') }} as earlier
    semi join {{ ref('income_value', 'int_kept_rows') }}
        using (valuation_date, carrier, run_id, source_file, source_row) -- noqa: ST07
),

due as (
    select distinct on (
        loads.valuation_date, loads.carrier, corrections.contract_id, corrections.column_name
    )
        loads.valuation_date,
        loads.carrier,
        corrections.contract_id,
        corrections.column_name,
        corrections.reason,
    from {{ ref('income_value', 'stg_corrections') }} as corrections
    inner join loads
        on
            corrections.carrier_key = {{ name_key('loads.carrier') }}
            and loads.valuation_date between corrections.first_date and corrections.last_date
            and corrections.id_until > loads.valuation_date
    order by corrections.steps
),

outcomes as (
    select * from found -- noqa: AM07
    union all by name
    select
        due.*,
        'not_in_files' as outcome,
    from due
    anti join found using (valuation_date, carrier, contract_id, column_name) -- noqa: ST07
    anti join kept using (valuation_date, carrier, contract_id, column_name) -- noqa: ST07
)

{{ with_run_id_of_date('outcomes') }}
union all by name
select * from kept
