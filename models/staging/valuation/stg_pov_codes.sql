{{ code_spellings(ref('income_value', 'pov_codes')) }}
