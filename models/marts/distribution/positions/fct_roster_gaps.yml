models:
  - name: fct_roster_gaps
    description: >
      Where the roster and the carriers disagree about what exists: a row per valuation date,
      carrier and contract that only one of them has.
    config:
      meta: {replaced_by: [valuation_date], listed_in: int_restated_dates, mart_group: roster}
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
      - name: gap
        data_type: varchar
        description: >
          `no_roster_row` for a position that the roster lacks; `no_contract` for a roster row
          that no carrier has sent, even as a rejected or missing contract.
        constraints: [{type: not_null}]
      - name: distributor
        data_type: varchar
        description: '{{ doc("distributor") }}'
      - name: advisor_id
        data_type: varchar
        description: '{{ doc("advisor_id") }}'
      - name: household_id
        data_type: varchar
        description: '{{ doc("household_id") }}'
      - name: income_value
        data_type: decimal(18, 2)
        description: The position's value.
      - name: advisor_key
        data_type: varchar
        description: '{{ doc("advisor_key") }}'
