{{ waits_for('int_loads') }}

select * from {{ ref('income_value', 'stg_input_files') }}
