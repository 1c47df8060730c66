-- A code may be sent as itself, as its name, or as one of its other names.
with spellings as (
    {{ code_spellings(ref('income_value', 'pov_codes')) }}
)

select
    code_list,
    code_key,
    code,
from spellings
