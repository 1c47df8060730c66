models:
  - name: fct_carrier_shares
    description: >
      Each carrier's share of each segment: a row per valuation date, dimension, segment and
      carrier. Each dimension holds the whole book, so filter on one before adding up.
    config:
      meta: {replaced_by: [valuation_date], listed_in: int_restated_dates, mart_group: sizing}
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
      - name: valuation_date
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
      - name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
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
      - name: carrier_share
        data_type: double
        description: The carrier's fraction of the segment's value, among the carriers loaded.
