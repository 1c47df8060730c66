models:
  - name: fct_reported_values
    description: >
      The carriers' own figures, whether or not their terms came too: a row per valuation date,
      carrier and contract.
    config:
      meta:
        replaced_by: [valuation_date, carrier]
        listed_in: int_loads
        part_of_loads: [income_value]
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
      - name: reported_value
        data_type: decimal(18, 2)
        description: '{{ doc("reported_value") }}'
        constraints: [{type: not_null}]
      - name: reported_value_date
        data_type: date
        description: The date of that figure, if the carrier gave one.
      - name: reported_actuarial_value
        data_type: decimal(18, 2)
        description: >
          POV's `AV`: a present value on the carrier's own basis.
      - name: reported_commuted_value
        data_type: decimal(18, 2)
        description: >
          POV's `CV`: the commuted value.
      - name: reported_compensation_value
        data_type: decimal(18, 2)
        description: >
          POV's `CMP`: the value on which trail commission is paid.
      - name: distributor
        data_type: varchar
        description: '{{ doc("distributor") }}'
      - name: advisor_id
        data_type: varchar
        description: '{{ doc("advisor_id") }}'
      - name: household_id
        data_type: varchar
        description: '{{ doc("household_id") }}'
      - name: fund_type
        data_type: varchar
        description: The tax qualification, as given.
      - name: own_columns
        data_type: varchar
        description: '{{ doc("own_columns") }}'
      - name: file_kind
        data_type: varchar
        description: '{{ doc("file_kind") }}'
      - name: source_file
        data_type: varchar
        description: '{{ doc("source_file") }}'
      - name: source_row
        data_type: bigint
        description: '{{ doc("source_row") }}'
      - name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
      - name: advisor_key
        data_type: varchar
        description: '{{ doc("advisor_key") }}'
      - name: owner_id
        data_type: varchar
        description: '{{ doc("owner_id") }}'
