with results as (
    select * exclude (passed, run_id) from {{ no_rows_of('audit_results') }}
    {{ union_each_subject('audit_results') }}
),

judged as (
    select
        *,
        {{ audit_case_passes() }} as passed,
    from results
)

{{ with_run_id('judged') }}
