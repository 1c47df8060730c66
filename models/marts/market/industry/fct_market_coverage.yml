models:
  - name: fct_market_coverage
    description: >
      The industry table beside the positions: a row per valuation date and carrier in either, and
      one for the table's `all other`. The estimated values add up to the market.
    config:
      meta: {replaced_by: [valuation_date], listed_in: int_restated_dates, mart_group: industry}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, standing]}
      - ties_to_income_values:
          name: market_coverage_ties
          arguments:
            mart_group: industry
            to: int_holdings
    columns:
      - name: valuation_date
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
          docs/market.md says how each counts.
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
