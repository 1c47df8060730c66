{{ config(tags=['rmd']) }}

{{ run_counts(ref('base_rmd_benefits'), ref('int_rmd__load_parts')) }}
