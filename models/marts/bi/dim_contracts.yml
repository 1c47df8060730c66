models:
  - name: dim_contracts
    description: >
      A row per carrier and contract that has ever had a value, with its latest terms. Join on those
      two columns, or on `contract_key`. A code that is not known is `unspecified`. Kept by
      income-value.
    data_tests:
      - unique_key:
          arguments: {columns: [contract_key]}
    columns:
      - name: contract_key
        data_type: varchar
        description: '{{ doc("contract_key") }}'
      - name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
      - name: contract_id
        data_type: varchar
        description: '{{ doc("contract_id") }}'
      - name: first_reported_on
        data_type: date
        description: The first valuation date for which it was sent.
      - name: last_reported_on
        data_type: date
        description: The latest such date.
      - name: issue_date
        data_type: date
        description: When the contract was issued.
      - name: payment_start_date
        data_type: date
        description: '{{ doc("payment_start_date") }}'
      - name: product_type
        data_type: varchar
        description: The product, as given.
      - name: fund_type
        data_type: varchar
        description: The tax qualification, as given.
      - name: payout_type
        data_type: varchar
        description: Fixed or variable, as a code.
      - name: payout_option
        data_type: varchar
        description: The form of the payout, as a code.
      - name: lives_type
        data_type: varchar
        description: Single or joint, as a code.
      - name: payment_frequency
        data_type: varchar
        description: How often it pays, as a code.
      - name: state
        data_type: varchar
        description: The state of residence, as a code.
      - name: payout_type_name
        data_type: varchar
        description: Fixed or variable, in plain words.
      - name: payout_option_name
        data_type: varchar
        description: The form of the payout, in plain words.
      - name: lives_type_name
        data_type: varchar
        description: Single or joint, in plain words.
      - name: payment_frequency_name
        data_type: varchar
        description: How often it pays, in plain words.
      - name: state_name
        data_type: varchar
        description: The state of residence, in plain words.
