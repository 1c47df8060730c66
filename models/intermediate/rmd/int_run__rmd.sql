{{ config(enabled=builds('rmd'), tags=['rmd']) }}

{{ run_counts(
    ref('income_value', 'base_rmd_benefits'), ref('income_value', 'int_rmd__load_parts')
) }}
