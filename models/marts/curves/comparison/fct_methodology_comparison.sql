{{ config(enabled=builds('comparison')) }}

{{ stamped(ref('income_value', 'int_methodology__valued')) }}
