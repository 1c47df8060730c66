{{ in_group('reserves') }}

-- Each date, number and code is parsed. Beside it, a `_fault` column says why it could not be.
with typed as (
    {{ typed_book(
        ref('income_value', 'base_deferred_annuities'),
        ref('income_value', 'stg_pov_codes'),
        reserve_columns(),
    ) }}
)

select * from typed
