{# The RMD book by how each column is read. docs/rmd.md describes them. #}
{% macro rmd_columns() -%}
    {{- return({
        'text': ['contract_id', 'carrier', 'distributor', 'owner_id', 'fund_type'],
        'date': ['birth_date', 'spouse_birth_date'],
        'number': [
            'account_value', 'growth_rate_pct', 'discount_rate_pct', 'lapse_rate_pct',
            'benefit_base', 'benefit_end_age', 'rollup_rate_pct', 'fee_rate_pct',
            'election_rate_pct', 'benefit_share_pct', 'cap_pct', 'payout_ratio_pct',
            'annual_withdrawal', 'utilization_pct', 'year_fraction',
        ],
        'code': {
            'benefit_type': 'benefit_type',
            'base_reduction': 'base_reduction',
            'timing': 'timing',
            'fee_basis': 'fee_basis',
            'is_return_of_premium': 'flag',
        },
    }) -}}
{%- endmacro %}


{# The columns that describe the contract, and so are the same on each of its rows. #}
{% macro rmd_contract_columns() -%}
    {{- return([
        'birth_date', 'account_value', 'growth_rate_pct', 'discount_rate_pct', 'lapse_rate_pct',
        'owner_id', 'fund_type', 'spouse_birth_date',
    ]) -}}
{%- endmacro %}


{# The retirement accounts, likewise. docs/distributions.md describes them. #}
{% macro retirement_account_columns() -%}
    {{- return({
        'text': ['owner_id', 'account_id'],
        'date': ['birth_date', 'spouse_birth_date'],
        'number': ['balance'],
        'code': {'account_type': 'account_type'},
    }) -}}
{%- endmacro %}
