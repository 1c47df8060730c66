models:
  - name: fct_reserve_comparison
    description: >
      The reserve under every interpretation and waiver approach: a row per valuation date, carrier,
      product and pair of them.
    config:
      meta:
        replaced_by: [valuation_date, carrier]
        listed_in: int_reserves__loads
        part_of_loads: [reserves]
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, product_code, interpretation, waiver_approach]}
    columns:
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
        constraints: [{type: not_null}]
      - name: product_code
        data_type: varchar
        description: '{{ doc("product_code") }}'
        constraints: [{type: not_null}]
      - name: interpretation
        data_type: integer
        description: '{{ doc("interpretation") }}'
        constraints: [{type: not_null}]
      - name: waiver_approach
        data_type: varchar
        description: '{{ doc("waiver_approach") }}'
        constraints: [{type: not_null}]
      - name: contracts_valued
        data_type: bigint
        description: '{{ doc("contracts_valued") }}'
        constraints: [{type: not_null}]
      - name: reserve
        data_type: decimal(18, 2)
        description: The total reserve.
        constraints: [{type: not_null}]
      - name: cash_value
        data_type: decimal(18, 2)
        description: The total cash value.
        constraints: [{type: not_null}]
