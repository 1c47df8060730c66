{# The contract input by how each column is read. docs/input.md describes them. #}
{% macro contract_columns() -%}
    {{- return({
        'text': [
            'contract_id', 'carrier', 'distributor', 'advisor_id', 'household_id', 'state',
            'product_type', 'fund_type',
        ],
        'date': [
            'issue_date', 'payment_start_date', 'payment_end_date', 'primary_birth_date',
            'primary_death_date', 'secondary_birth_date', 'secondary_death_date',
            'payout_change_date',
        ],
        'number': [
            'payment_amount', 'certain_period', 'payout_change_amount', 'premium',
            'payments_to_date', 'primary_survivor_pct', 'secondary_survivor_pct',
            'payment_increase_pct', 'assumed_interest_rate_pct',
        ],
        'code': {
            'payout_type': 'payout_type',
            'payment_amount_qualifier': 'payment_amount_qualifier',
            'payment_frequency': 'frequency',
            'payout_option': 'payout_option',
            'lives_type': 'lives_type',
            'primary_gender': 'gender',
            'secondary_gender': 'gender',
            'primary_survivor_type': 'survivor_type',
            'secondary_survivor_type': 'survivor_type',
            'certain_period_qualifier': 'frequency',
            'payment_increase_type': 'increase_type',
            'levelization': 'levelization',
            'payout_change_qualifier': 'change_qualifier',
            'payout_change_direction': 'change_direction',
            'deferral_death_benefit': 'deferral_death_benefit',
        },
    }) -}}
{%- endmacro %}
