models:
  - name: fct_market_segments
    description: >
      The book in segments that add up: a row per valuation date, carrier, state, product, option,
      age band and fund type.
    config:
      meta: {replaced_by: [valuation_date], listed_in: int_restated_dates, mart_group: sizing}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, state, product_type, payout_option, age_band, fund_type]}
      - ties_to_income_values:
          name: market_segments_tie
          arguments:
            mart_group: sizing
    columns:
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
        constraints: [{type: not_null}]
      - name: state
        data_type: varchar
        description: The state as the book gives it, or `unspecified`.
        constraints: [{type: not_null}]
      - name: product_type
        data_type: varchar
        description: The product as the book gives it, or `unspecified`.
        constraints: [{type: not_null}]
      - name: payout_option
        data_type: varchar
        description: '{{ doc("payout_option") }}'
        constraints: [{type: not_null}]
      - name: age_band
        data_type: varchar
        description: The primary annuitant's age, or the survivor's, in bands of five years.
        constraints: [{type: not_null}]
      - name: fund_type
        data_type: varchar
        description: The tax status as the book gives it, or `unspecified`.
        constraints: [{type: not_null}]
      - name: contracts_valued
        data_type: bigint
        description: '{{ doc("contracts_valued") }}'
        constraints: [{type: not_null}]
      - name: income_value
        data_type: decimal(18, 2)
        description: '{{ doc("total_value") }}'
        constraints: [{type: not_null}]
      - name: annual_income
        data_type: decimal(18, 2)
        description: '{{ doc("annual_income") }}'
        constraints: [{type: not_null}]
      - name: deferred_income
        data_type: decimal(18, 2)
        description: '{{ doc("deferred_income") }}'
        constraints: [{type: not_null}]
