models:
  - name: fct_distributor_aum
    description: >
      Annuitized assets under management, with what is missing from them: a row per valuation date
      and distributor. This is not Form ADV's regulatory assets under management.
    config:
      meta: {mart_group: aum}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, distributor]}
      - ties_to_income_values:
          name: distributor_aum_ties
          arguments:
            mart_group: aum
            to: int_holdings
    columns:
      - &valuation_date
        name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - &distributor
        name: distributor
        data_type: varchar
        description: '{{ doc("distributor_or_unassigned") }}'
        constraints: [{type: not_null}]
      - &income_value
        name: income_value
        data_type: decimal(18, 2)
        description: '{{ doc("total_value") }}'
        constraints: [{type: not_null}]
      - &annual_income
        name: annual_income
        data_type: decimal(18, 2)
        description: '{{ doc("annual_income") }}'
        constraints: [{type: not_null}]
      - &contracts_valued
        name: contracts_valued
        data_type: bigint
        description: '{{ doc("contracts_valued") }}'
        constraints: [{type: not_null}]
      - &rows_rejected
        name: rows_rejected
        data_type: bigint
        description: '{{ doc("rows_rejected") }}'
        constraints: [{type: not_null}]
      - &contracts_unreported
        name: contracts_unreported
        data_type: bigint
        description: '{{ doc("contracts_unreported") }}'
        constraints: [{type: not_null}]
      - &unreported_value
        name: unreported_value
        data_type: decimal(18, 2)
        description: '{{ doc("unreported_value") }}'
        constraints: [{type: not_null}]
      - &missing_carriers
        name: missing_carriers
        data_type: varchar
        description: '{{ doc("missing_carriers") }}'
      - &carried_value
        name: carried_value
        data_type: decimal(18, 2)
        description: '{{ doc("carried_value") }}'
      - &oldest_valued_on
        name: oldest_valued_on
        data_type: date
        description: '{{ doc("oldest_valued_on") }}'

  - name: fct_advisor_aum
    description: >
      Annuitized assets under management, with what is missing from them: a row per valuation date,
      distributor and advisor. This is not Form ADV's regulatory assets under management.
    config:
      meta: {mart_group: aum}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, distributor, advisor_id]}
      - ties_to_income_values:
          name: advisor_aum_ties
          arguments:
            mart_group: aum
            to: int_holdings
    columns:
      - *valuation_date
      - *distributor
      - name: advisor_id
        data_type: varchar
        description: '{{ doc("advisor_or_unassigned") }}'
        constraints: [{type: not_null}]
      - *income_value
      - *annual_income
      - *contracts_valued
      - *rows_rejected
      - *contracts_unreported
      - *unreported_value
      - *missing_carriers
      - *carried_value
      - *oldest_valued_on
      - name: advisor_key
        data_type: varchar
        description: '{{ doc("advisor_key") }}'

  - name: fct_household_aum
    description: >
      Annuitized assets under management, with what is missing from them: a row per valuation date,
      distributor and household. This is not Form ADV's regulatory assets under management.
    config:
      meta: {mart_group: aum}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, distributor, household_id]}
      - ties_to_income_values:
          name: household_aum_ties
          arguments:
            mart_group: aum
            to: int_holdings
    columns:
      - *valuation_date
      - *distributor
      - name: household_id
        data_type: varchar
        description: '{{ doc("household_or_unassigned") }}'
        constraints: [{type: not_null}]
      - *income_value
      - *annual_income
      - *contracts_valued
      - *rows_rejected
      - *contracts_unreported
      - *unreported_value
      - *missing_carriers
      - *carried_value
      - *oldest_valued_on

  - name: fct_carrier_coverage
    description: >
      Which carriers each date has and lacks: a row per valuation date and carrier seen by then,
      unless it is marked as gone.
    config:
      meta: {mart_group: aum}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier]}
      - ties_to_income_values:
          name: carrier_coverage_ties
          arguments:
            mart_group: aum
            to: int_holdings
    columns:
      - *valuation_date
      - name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
        constraints: [{type: not_null}]
      - name: is_missing
        data_type: boolean
        description: True if the carrier has sent nothing for this date.
        constraints: [{type: not_null}]
      - name: last_reported_date
        data_type: date
        description: The latest date, up to this one, for which it sent a book.
        constraints: [{type: not_null}]
      - name: last_reported_value
        data_type: decimal(18, 2)
        description: The value of that book.
        constraints: [{type: not_null}]
      - *income_value
