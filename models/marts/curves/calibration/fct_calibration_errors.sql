{{ config(enabled=builds('calibration')) }}

{{ waits_for('int_run__calibration') }}

{{ stamped(ref('income_value', 'int_calibration__repriced')) }}
