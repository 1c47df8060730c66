# Every name starts with `annuity_`, since MetricFlow has one namespace for a whole project.
semantic_models:
  - name: annuity_positions
    description: What each contract counts for on each date.
    model: ref('income_value', 'fct_position_details')
    config: &with_metrics
      enabled: "{{ 'metrics' in var('mart_groups') }}"
    primary_entity: annuity_position
    defaults: &by_valuation_date {agg_time_dimension: valuation_date}
    entities:
      - &carrier {name: annuity_carrier, type: foreign, expr: carrier}
      - &advisor {name: annuity_advisor, type: foreign, expr: advisor_key}
      - &distributor
        {name: annuity_distributor, type: foreign, expr: "coalesce(distributor, 'unassigned')"}
      - {name: annuity_contract, type: foreign, expr: contract_key}
    dimensions:
      - &valuation_date {name: valuation_date, type: time, type_params: {time_granularity: day}}
      - {name: household_id, type: categorical}
      - {name: status, type: categorical}
      - {name: value_source, type: categorical}
    measures:
      - name: annuity_aum
        expr: income_value
        agg: sum
        # A balance: a period has that of its last date.
        non_additive_dimension: &closing {name: valuation_date, window_choice: max}
      - {name: annuity_contracts, expr: 1, agg: sum, non_additive_dimension: *closing}
      - name: annuity_annual_income
        expr: annual_income
        agg: sum
        non_additive_dimension: *closing

  - name: annuity_movements
    description: Why each contract's value moved from the date before.
    model: ref('income_value', 'fct_value_movements')
    config: &with_movements
      enabled: >-
        {{ 'metrics' in var('mart_groups') and 'movements' in var('mart_groups') }}
    primary_entity: annuity_movement
    defaults: *by_valuation_date
    entities:
      - *carrier
      - *advisor
      - *distributor
      - name: annuity_contract
        type: foreign
        expr: concat(replace(carrier, '/', '//'), ' / ', contract_id)
    dimensions:
      - *valuation_date
      - {name: movement_type, type: categorical}
    measures:
      - {name: annuity_net_new_business, expr: new_business + deaths_and_exits, agg: sum}

  - name: annuity_household_fees
    description: Each household's advisory fee.
    model: ref('income_value', 'fct_advisory_fees')
    config: &with_statements
      enabled: >-
        {{ 'metrics' in var('mart_groups') and 'statements' in var('mart_groups') }}
    primary_entity: annuity_fee
    defaults: *by_valuation_date
    entities: [*distributor]
    dimensions:
      - *valuation_date
      - {name: household_id, type: categorical}
      - {name: is_complete, type: categorical}
    measures:
      - name: annuity_fees
        expr: annual_fee_on_annuities
        agg: sum
        non_additive_dimension: *closing

  - name: annuity_carrier_shares
    description: Each carrier's share of the books that were valued on each date.
    model: ref('income_value', 'fct_carrier_shares')
    config: &with_sizing
      enabled: >-
        {{ 'metrics' in var('mart_groups') and 'sizing' in var('mart_groups') }}
    primary_entity: annuity_share
    defaults: *by_valuation_date
    entities: [*carrier]
    dimensions: [*valuation_date]
    measures:
      - name: annuity_carrier_share
        # The mart holds the whole book once for each dimension.
        expr: if(dimension = 'all', carrier_share, 0)
        agg: sum
        non_additive_dimension: *closing

  - name: annuity_advisors
    description: The advisors and their distributors.
    model: ref('income_value', 'dim_advisors')
    config: *with_metrics
    entities:
      - {name: annuity_advisor, type: primary, expr: advisor_key}
    dimensions:
      - {name: distributor, type: categorical}
      - {name: advisor_id, type: categorical}
      - {name: branch, type: categorical}

  - name: annuity_contract_terms
    description: The contracts, with their terms in plain words.
    model: ref('income_value', 'dim_contracts')
    config: *with_metrics
    entities:
      - {name: annuity_contract, type: primary, expr: contract_key}
    dimensions:
      - {name: payout_type, type: categorical, expr: payout_type_name}
      - {name: payout_option, type: categorical, expr: payout_option_name}
      - {name: lives_type, type: categorical, expr: lives_type_name}
      - {name: state, type: categorical, expr: state_name}
      - {name: product_type, type: categorical}
      - {name: fund_type, type: categorical}

metrics:
  - name: annuity_aum
    label: Annuitized AUM
    description: The INCOME VALUE of the positions, on a period's last date.
    type: simple
    type_params: {measure: annuity_aum}
    config: *with_metrics

  - name: annuity_contracts
    label: Annuity contracts
    description: How many contracts have a position, on a period's last date.
    type: simple
    type_params: {measure: annuity_contracts}
    config: *with_metrics

  - name: annuity_annual_income
    label: Annual annuity income
    description: A year of the income being paid, on a period's last date.
    type: simple
    type_params: {measure: annuity_annual_income}
    config: *with_metrics

  - name: annuity_net_new_business
    label: Net new annuity business
    description: The value of new contracts, less that lost to deaths and exits, over a period.
    type: simple
    type_params: {measure: annuity_net_new_business}
    config: *with_movements

  - name: annuity_fees
    label: Annual fees on annuities
    description: The annuities' part of a year's advisory fees, at a period's last values.
    type: simple
    type_params: {measure: annuity_fees}
    config: *with_statements

  - name: annuity_carrier_share
    label: Annuity carrier share
    description: A carrier's share of the value of the books loaded, on a period's last date.
    type: simple
    type_params: {measure: annuity_carrier_share}
    config: *with_sizing
