{{ in_group('rmd') }}

-- The rows read, valued and rejected, for `runs`.
with counts as (
    {{ run_counts(
        ref('income_value', 'base_rmd_benefits'), ref('income_value', 'int_rmd__load_parts')
    ) }}
)

select * from counts
