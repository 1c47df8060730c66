models:
  - name: fct_carrier_coverage
    description: >
      Which carriers each date has and lacks: a row per valuation date and carrier seen by then,
      unless it is marked as gone.
    config:
      meta: {replaced_by: [valuation_date], listed_in: int_restated_dates, mart_group: aum}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier]}
      - ties_to_income_values:
          name: carrier_coverage_ties
          arguments:
            mart_group: aum
            to: int_holdings
    columns:
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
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
      - name: income_value
        data_type: decimal(18, 2)
        description: '{{ doc("total_value") }}'
        constraints: [{type: not_null}]
