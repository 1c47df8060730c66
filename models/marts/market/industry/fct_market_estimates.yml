models:
  - name: fct_market_estimates
    description: >
      The positions grossed up to the market: a row per valuation date, dimension and segment. Each
      dimension holds the whole market, so filter on one before adding up.
    config:
      meta: {replaced_by: [valuation_date], listed_in: int_restated_dates, mart_group: industry}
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
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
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
