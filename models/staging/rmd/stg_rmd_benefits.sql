{{ typed_book(ref('base_rmd_benefits'), ref('stg_rmd_codes'), rmd_columns()) }}
