{{ config(tags=['reserves']) }}

{{ run_counts(ref('base_deferred_annuities'), ref('int_reserves__load_parts')) }}
