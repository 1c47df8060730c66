models:
  - name: carrier_loads
    description: >
      Which run each carrier's book stands on, with its control totals: a row per valuation date
      and carrier.
    config:
      meta:
        replaced_by: [valuation_date, carrier]
        listed_in: int_loads
        part_of_loads: [income_value]
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier]}
    columns:
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
        constraints: [{type: not_null}]
      - name: rows_read
        data_type: bigint
        description: '{{ doc("rows_read") }}'
        constraints: [{type: not_null}]
      - name: contracts_valued
        data_type: bigint
        description: '{{ doc("contracts_valued") }}'
        constraints: [{type: not_null}]
      - name: rows_rejected
        data_type: bigint
        description: '{{ doc("rows_rejected") }}'
        constraints: [{type: not_null}]
      - name: income_value
        data_type: decimal(18, 2)
        description: The total value of the carrier's contracts.
        constraints: [{type: not_null}]
      - name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
      - name: contracts_reported
        data_type: bigint
        description: The contracts that have the carrier's own figure.
      - name: contracts_received
        data_type: bigint
        description: >
          Those of them that have no computed value. They count in `rows_read`.
      - name: received_value
        data_type: decimal(18, 2)
        description: >
          Their reported value, which is no part of `income_value`.
