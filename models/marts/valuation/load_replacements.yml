models:
  - name: load_replacements
    description: >
      What each load took the place of, if anything: a row per valuation date and carrier.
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
      - name: contracts_replaced
        data_type: bigint
        description: The valued or received contracts of the load that it replaced.
        constraints: [{type: not_null}]
      - name: contracts_dropped
        data_type: bigint
        description: How many of those are now absent or rejected.
        constraints: [{type: not_null}]
      - name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
