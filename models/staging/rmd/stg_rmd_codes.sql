{{ code_spellings(ref('rmd_codes')) }}
