{{ in_group('rmd') }}

-- Each date, number and code is parsed. Beside it, a `_fault` column says why it could not be.
with typed as (
    {{ typed_book(
        ref('income_value', 'base_rmd_benefits'), ref('income_value', 'stg_rmd_codes'), rmd_columns()
    ) }}
)

select * from typed
