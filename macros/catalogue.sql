{# The lists of python_udfs/income_value/catalogue. Change them there, and run `make generate`. #}

{# [[[cog generated.dbt_macros() ]]] #}
{% macro contract_columns() -%}
    {{- return(
        {'text': ['contract_id', 'carrier', 'distributor', 'advisor_id', 'household_id', 'state',
        'product_type', 'fund_type', 'contract_status', 'owner_id', 'pov_file_type',
        'own_columns'], 'date': ['issue_date', 'payment_start_date', 'payment_end_date',
        'primary_birth_date', 'primary_death_date', 'secondary_birth_date',
        'secondary_death_date', 'payout_change_date', 'reported_value_date'],
        'number': ['payment_amount', 'primary_survivor_pct', 'secondary_survivor_pct',
        'certain_period', 'payment_increase_pct', 'assumed_interest_rate_pct',
        'payout_change_amount', 'premium', 'payments_to_date', 'reported_value',
        'reported_actuarial_value', 'reported_commuted_value', 'reported_compensation_value',
        'yearly_payment_amount'], 'code': {'payout_type': 'payout_type',
        'payment_amount_qualifier': 'payment_amount_qualifier', 'payment_frequency': 'frequency',
        'payout_option': 'payout_option', 'lives_type': 'lives_type', 'primary_gender': 'gender',
        'primary_survivor_type': 'survivor_type', 'secondary_gender': 'gender',
        'secondary_survivor_type': 'survivor_type', 'certain_period_qualifier': 'frequency',
        'payment_increase_type': 'increase_type', 'levelization': 'levelization',
        'payout_change_qualifier': 'change_qualifier',
        'payout_change_direction': 'change_direction',
        'deferral_death_benefit': 'deferral_death_benefit',
        'payout_change_frequency': 'change_frequency'}}
    ) -}}
{%- endmacro %}

{% macro rmd_columns() -%}
    {{- return(
        {'text': ['contract_id', 'carrier', 'distributor', 'owner_id', 'fund_type'],
        'date': ['birth_date', 'spouse_birth_date', 'beneficiary_birth_date'],
        'number': ['account_value', 'growth_rate_pct', 'discount_rate_pct', 'lapse_rate_pct',
        'first_distribution_year', 'final_distribution_year', 'benefit_base', 'benefit_end_age',
        'rollup_rate_pct', 'year_fraction', 'fee_rate_pct', 'election_rate_pct',
        'benefit_share_pct', 'cap_pct', 'payout_ratio_pct', 'annual_withdrawal',
        'utilization_pct'], 'code': {'benefit_type': 'benefit_type',
        'base_reduction': 'base_reduction', 'is_return_of_premium': 'flag', 'timing': 'timing',
        'fee_basis': 'fee_basis'}}
    ) -}}
{%- endmacro %}

{% macro reserve_columns() -%}
    {{- return(
        {'text': ['contract_id', 'carrier', 'distributor', 'product_code', 'statutory_table'],
        'date': ['issue_date', 'birth_date', 'income_start_date', 'joint_birth_date'],
        'number': ['account_value', 'benefit_base', 'annual_income', 'credited_rate_pct',
        'minimum_rate_pct', 'guarantee_years', 'death_benefit_base'], 'code': {'gender': 'gender',
        'joint_gender': 'gender'}}
    ) -}}
{%- endmacro %}

{% macro retirement_account_columns() -%}
    {{- return(
        {'text': ['owner_id', 'account_id'], 'date': ['birth_date', 'spouse_birth_date'],
        'number': ['balance'], 'code': {'account_type': 'account_type'}}
    ) -}}
{%- endmacro %}

{% macro reported_amounts() -%}
    {{- return(
        ['reported_value', 'reported_actuarial_value', 'reported_commuted_value',
        'reported_compensation_value']
    ) -}}
{%- endmacro %}

{% macro uncorrectable_columns() -%}
    {{- return(
        ['contract_id', 'carrier', 'pov_file_type', 'own_columns']
    ) -}}
{%- endmacro %}

{% macro correction_columns() -%}
    {{- return(
        ['carrier', 'contract_id', 'column', 'value', 'reason', 'from_date', 'through_date',
        'sent_value']
    ) -}}
{%- endmacro %}

{% macro spoilt_id_patterns() -%}
    {{- return(
        {'error': '#(N/A|(DIV/0|VALUE|REF|NUM|NULL|SPILL|CALC|FIELD|ERROR)!|NAME\\?|#{2,})|Err:5\\d\\d',
        'rounded': '\\d([.,]\\d+)?[eE]\\+\\d+'}
    ) -}}
{%- endmacro %}

{% macro event_columns() -%}
    {{- return(
        ['carrier', 'contract_id', 'event', 'event_date', 'new_carrier', 'new_contract_id',
        'reason']
    ) -}}
{%- endmacro %}

{% macro roster_types() -%}
    {{- return(
        {'carrier': 'varchar', 'contract_id': 'varchar', 'distributor': 'varchar',
        'advisor_id': 'varchar', 'household_id': 'varchar', 'branch': 'varchar',
        'owner_id': 'varchar', 'own_columns': 'varchar', 'effective_date': 'date',
        'end_date': 'date', 'is_billable': 'boolean'}
    ) -}}
{%- endmacro %}

{% macro annuity_terms() -%}
    {{- return(
        ['payment_amount', 'increase_rate', 'assumed_interest_rate', 'payout_change_amount',
        'payout_change_rate', 'premium', 'payments_to_date', 'primary_survivor_share',
        'secondary_survivor_share', 'payment_start_date', 'period_end_date', 'payout_change_date',
        'months_per_change', 'months_per_payment', 'days_per_payment', 'payout_option',
        'deferral_death_benefit', 'primary_gender', 'primary_age_months', 'secondary_gender',
        'secondary_age_months']
    ) -}}
{%- endmacro %}

{% macro setting_types() -%}
    {{- return(
        {'valuation_date': 'date', 'mortality_table': 'varchar', 'improvement_scale': 'varchar',
        'age_rule': 'varchar', 'cpi_rate_pct': 'decimal(18, 8)', 'max_curve_age_days': 'integer',
        'commutation_rate_pct': 'decimal(18, 8)', 'ten_year_rate_pct': 'decimal(18, 8)',
        'illustrated_certain_years': 'integer', 'calibration_method': 'varchar',
        'quotes_dropped': 'integer', 'quotes_averaged': 'integer', 'rmd_date': 'date',
        'rmd_approach': 'varchar', 'rmd_factor_sample': 'integer', 'dollar_for_dollar': 'varchar',
        'interpretation': 'integer', 'waiver_approach': 'varchar',
        'waiver_cutoff_year': 'integer', 'rate_ties': 'varchar', 'statutory_table': 'varchar',
        'statutory_rate_pct': 'decimal(18, 8)', 'carry_forward_days': 'integer',
        'preferred_value': 'varchar', 'check_few_contracts': 'integer',
        'check_changed_pct': 'double', 'check_exit_multiple': 'double',
        'check_exits_pct': 'double', 'check_stale_days': 'integer',
        'check_arrivals_pct': 'double', 'check_value_pct': 'double',
        'check_premium_multiple': 'double', 'check_typical_income': 'double',
        'check_skip': 'varchar'}
    ) -}}
{%- endmacro %}

{% macro remembered_setting_types() -%}
    {{- return(
        {'commutation_rate_pct': 'decimal(18, 8)', 'rate_ties': 'varchar',
        'statutory_table': 'varchar', 'statutory_rate_pct': 'decimal(18, 8)',
        'carry_forward_days': 'integer', 'preferred_value': 'varchar',
        'check_few_contracts': 'integer', 'check_changed_pct': 'double',
        'check_exit_multiple': 'double', 'check_exits_pct': 'double',
        'check_stale_days': 'integer', 'check_arrivals_pct': 'double',
        'check_value_pct': 'double', 'check_premium_multiple': 'double',
        'check_typical_income': 'double', 'check_skip': 'varchar'}
    ) -}}
{%- endmacro %}

{% macro groups_needed() -%}
    {{- return(
        {'payout-reserves': 'rates', 'metrics': 'dimensions', 'fees': 'statements',
        'invoices': 'fees', 'market-size': 'sizing', 'reserves': 'rates'}
    ) -}}
{%- endmacro %}

{% macro groups_reading_positions() -%}
    {{- return(
        ['aum', 'movements', 'sizing', 'industry', 'statements', 'cash-flows', 'shocks',
        'distributions', 'roster', 'positions', 'events']
    ) -}}
{%- endmacro %}

{% macro groups_reading_events() -%}
    {{- return(
        ['movements', 'events']
    ) -}}
{%- endmacro %}

{% macro groups_restating_later_dates() -%}
    {{- return(
        ['aum', 'movements', 'sizing', 'industry', 'distributions', 'roster', 'positions',
        'events', 'checks']
    ) -}}
{%- endmacro %}

{% macro load_check_names() -%}
    {{- return(
        ['other_carrier', 'carrier_name', 'replacement', 'valuation_date', 'value_dates',
        'payments_to_date', 'rejections', 'exits', 'contract_count', 'payments', 'birth_dates',
        'genders', 'options', 'owners', 'value', 'reported_value', 'new_business', 'premiums',
        'premium_outliers', 'typical_income', 'distributor_names']
    ) -}}
{%- endmacro %}

{# [[[end]]] #}
