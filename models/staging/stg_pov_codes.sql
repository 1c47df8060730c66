{{ code_spellings(ref('pov_codes')) }}
