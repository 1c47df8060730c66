{{ config(enabled=builds('reserves'), tags=['reserves']) }}

{{ run_counts(
    ref('income_value', 'base_deferred_annuities'), ref('income_value', 'int_reserves__load_parts')
) }}
