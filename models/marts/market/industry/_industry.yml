models:
  - name: fct_market_coverage
    description: >
      The industry table beside the positions: a row per valuation date and carrier in either, and
      one for the table's `all other`. The estimated values add up to the market.
    config:
      meta: {mart_group: industry}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, standing]}
      - ties_to_income_values:
          name: market_coverage_ties
          arguments:
            mart_group: industry
            to: int_holdings
    columns:
      - &valuation_date
        name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: carrier
        data_type: varchar
        description: As the books spell it, or else as the table does; or `all other`.
        constraints: [{type: not_null}]
      - name: standing
        data_type: varchar
        description: >
          `loaded`, `carried`, `partial`, `late`, `not_loaded`, `not_in_table` or `all_other`;
          docs/concepts/market.md says how each counts.
        constraints: [{type: not_null}]
      - name: is_covered
        data_type: boolean
        description: Whether its book is one of those that are grossed up.
        constraints: [{type: not_null}]
      - name: measure
        data_type: varchar
        description: >
          `reserves` or `sales`; null if it is not in the table.
      - name: industry_amount
        data_type: decimal(24, 6)
        description: Its reserves or sales, in the table's own unit.
      - name: industry_share
        data_type: double
        description: That as a fraction of the whole table.
      - name: contracts
        data_type: bigint
        description: The number of its positions.
        constraints: [{type: not_null}]
      - name: rows_rejected
        data_type: bigint
        description: '{{ doc("rows_rejected") }}'
        constraints: [{type: not_null}]
      - name: income_value
        data_type: decimal(18, 2)
        description: The value of its positions, whether computed, reported or carried.
        constraints: [{type: not_null}]
      - name: estimated_value
        data_type: decimal(18, 2)
        description: What it counts for in the market. Null where no carrier is covered.

  - name: fct_market_estimates
    description: >
      The positions grossed up to the market: a row per valuation date, dimension and segment. Each
      dimension holds the whole market, so filter on one before adding up.
    config:
      meta: {mart_group: industry}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, dimension, segment]}
      - ties_to_income_values:
          name: market_estimates_tie
          arguments:
            mart_group: industry
            to: int_holdings
            amount: if(dimension = 'all', income_value, 0)
    columns:
      - *valuation_date
      - name: dimension
        data_type: varchar
        description: >
          `all`, or another of those in `fct_carrier_shares`.
        constraints: [{type: not_null}]
      - name: segment
        data_type: varchar
        description: The value of that dimension.
        constraints: [{type: not_null}]
      - name: contracts
        data_type: bigint
        description: The number of positions in the segment.
        constraints: [{type: not_null}]
      - name: income_value
        data_type: decimal(18, 2)
        description: Their value, whether computed, reported or carried.
        constraints: [{type: not_null}]
      - name: estimated_contracts
        data_type: bigint
        description: The contracts in the whole market. Null where no carrier is covered.
      - name: estimated_value
        data_type: decimal(18, 2)
        description: Their INCOME VALUE, likewise.
      - name: measure
        data_type: varchar
        description: >
          `reserves` or `sales`; null where there is no industry table.
      - name: coverage
        data_type: double
        description: The covered carriers' fraction of that measure, the same in every segment.
      - name: assumption
        data_type: varchar
        description: The coverage, and what the estimate takes for granted, in words.
        constraints: [{type: not_null}]
