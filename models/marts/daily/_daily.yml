models:
  - name: fct_daily_values
    description: >
      The stored books valued on later days by `income-value revalue`: a row per day, carrier and
      contract. No other mart reads it.
    config:
      meta: {replaced_by: [valuation_date], listed_in: int_revalued_days}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, contract_id]}
    columns:
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
        constraints: [{type: not_null}]
      - name: contract_id
        data_type: varchar
        description: '{{ doc("contract_id") }}'
        constraints: [{type: not_null}]
      - name: income_value
        data_type: decimal(18, 2)
        description: The value on that day, with the terms moved on to it.
        constraints: [{type: not_null}]
      - name: terms_as_of
        data_type: date
        description: The date of the load that the terms are from.
        constraints: [{type: not_null}]
      - name: is_standard_basis
        data_type: boolean
        description: '{{ doc("is_standard_basis") }}'
        constraints: [{type: not_null}]
      - name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
