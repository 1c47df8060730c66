{{ in_group('reserves') }}

-- The rows read, valued and rejected, for `runs`.
with counts as (
    {{ run_counts(
        ref('income_value', 'base_deferred_annuities'), ref('income_value', 'int_reserves__load_parts')
    ) }}
)

select * from counts
