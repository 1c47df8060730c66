{# A payout change may be written with its unit, if that is its qualifier's. #}
{% set change_unit = "if(payout_change_qualifier_codes.code = 'P1', '%', '$')" %}

-- Each date, number and code is parsed. Beside it, a `_fault` column says why it could not be.
with typed as (
    {{ typed_book(
        ref('income_value', 'base_contracts'),
        ref('income_value', 'stg_pov_codes'),
        dict(contract_columns(), text=contract_columns()['text'] + ['corrections']),
        digits={
            'payout_change_amount': 'trim(written.payout_change_amount, ' ~ change_unit ~ ')'
        },
    ) }}
)

select * from typed
