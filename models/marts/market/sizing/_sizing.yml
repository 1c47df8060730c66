models:
  - name: fct_carrier_shares
    description: >
      Each carrier's share of each segment: a row per valuation date, dimension, segment and
      carrier. Each dimension holds the whole book, so filter on one before adding up.
    config:
      meta: {mart_group: sizing}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, dimension, segment, carrier]}
      - ties_to_income_values:
          name: carrier_shares_tie
          arguments:
            mart_group: sizing
            # The total comes from the values, and the distributors from the positions.
            amount: if(dimension in ('all', 'distributor'), income_value * 0.5, 0)
    columns:
      - &valuation_date
        name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: dimension
        data_type: varchar
        description: >
          `all`, `state`, `product_type`, `payout_option`, `age_band`, `fund_type`, `gender`,
          `lives`, `issue_year`, `premium_band` or `distributor`.
        constraints: [{type: not_null}]
      - name: segment
        data_type: varchar
        description: The value of that dimension.
        constraints: [{type: not_null}]
      - &carrier
        name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
        constraints: [{type: not_null}]
      - &contracts_valued
        name: contracts_valued
        data_type: bigint
        description: '{{ doc("contracts_valued") }}'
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
      - &deferred_income
        name: deferred_income
        data_type: decimal(18, 2)
        description: '{{ doc("deferred_income") }}'
        constraints: [{type: not_null}]
      - name: carrier_share
        data_type: double
        description: The carrier's fraction of the segment's value, among the carriers loaded.

  - name: fct_market_segments
    description: >
      The book in segments that add up: a row per valuation date, carrier, state, product, option,
      age band and fund type.
    config:
      meta: {mart_group: sizing}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, state, product_type, payout_option, age_band, fund_type]}
      - ties_to_income_values:
          name: market_segments_tie
          arguments:
            mart_group: sizing
    columns:
      - *valuation_date
      - *carrier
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
      - *contracts_valued
      - *income_value
      - *annual_income
      - *deferred_income

  - name: fct_survey_mix
    description: >
      The book's mix beside that of the 2019 CANNEX survey of quotes: a row per valuation date,
      dimension and category. Each dimension holds the whole book.
    config:
      meta: {mart_group: sizing}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, dimension, category]}
      - ties_to_income_values:
          name: survey_mix_ties
          arguments:
            mart_group: sizing
            amount: if(dimension = 'primary_age', income_value, 0)
    columns:
      - *valuation_date
      - name: dimension
        data_type: varchar
        description: >
          `lives`, `guarantee`, `primary_gender`, `primary_age`, `frequency`, `increase`,
          `fund_type` or `state`. The age is at purchase, to within a year, and needs `issue_date`.
        constraints: [{type: not_null}]
      - name: category
        data_type: varchar
        description: The survey's category, or the book's own where the survey has none like it.
        constraints: [{type: not_null}]
      - *contracts_valued
      - *income_value
      - name: book_share
        data_type: double
        description: The category's fraction of the book's contracts, leaving out the `unspecified`.
      - name: survey_share
        data_type: double
        description: Its fraction of the survey's quotes.
        constraints: [{type: not_null}]
