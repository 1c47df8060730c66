{{ in_group('distributions') }}

with typed as (
    {{ typed_book(
        ref('income_value', 'base_retirement_accounts'),
        ref('income_value', 'stg_rmd_codes'),
        retirement_account_columns(),
    ) }}
)

select
    cast(basis_name as date) as valuation_date,
    * exclude (basis_name, source_file),
from typed
