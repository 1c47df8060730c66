{{ typed_book(ref('base_deferred_annuities'), ref('stg_pov_codes'), reserve_columns()) }}
