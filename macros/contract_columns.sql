{# The contract input by how each column is read. docs/input.md describes them. #}
{% macro contract_columns() -%}
    {{- return({
        'text': [
            'contract_id', 'carrier', 'distributor', 'advisor_id', 'household_id', 'state',
            'product_type', 'fund_type', 'contract_status', 'pov_file_type', 'own_columns',
            'owner_id',
        ],
        'date': [
            'issue_date', 'payment_start_date', 'payment_end_date', 'primary_birth_date',
            'primary_death_date', 'secondary_birth_date', 'secondary_death_date',
            'payout_change_date', 'reported_value_date',
        ],
        'number': [
            'payment_amount', 'certain_period', 'payout_change_amount', 'premium',
            'payments_to_date', 'primary_survivor_pct', 'secondary_survivor_pct',
            'payment_increase_pct', 'assumed_interest_rate_pct',
        ] + reported_amounts(),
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
            'payout_change_frequency': 'change_frequency',
            'deferral_death_benefit': 'deferral_death_benefit',
        },
    }) -}}
{%- endmacro %}


{# The carrier's own figures: POV's INV, AV, CV and CMP. #}
{% macro reported_amounts() -%}
    {{- return([
        'reported_value', 'reported_actuarial_value', 'reported_commuted_value',
        'reported_compensation_value',
    ]) -}}
{%- endmacro %}


{# What a row brings, from its text or, with `is_typed`, its typed columns. Only rows that bring
   the same can be duplicates of one another. #}
{% macro row_content(is_typed=false) -%}
    {%- set blank = '({0} is null and {0}_fault is null)' if is_typed else '{0} is null' -%}
    case
        when pov_file_type = 'OTHER' then 'other_product'
        when
            not {{ blank.format('reported_value') }}
            and {{ blank.format('payment_start_date') }}
            and {{ blank.format('primary_birth_date') }}
            and ({{ blank.format('payment_amount') }} or {{ blank.format('payout_option') }})
            then 'value'
        when pov_file_type = 'PNF' then 'new_terms'
        else 'terms'
    end
{%- endmacro %}
