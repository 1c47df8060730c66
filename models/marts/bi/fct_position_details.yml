models:
  - name: fct_position_details
    description: >
      The positions as a dashboard wants them: a row per valuation date, carrier and contract, with
      no null in any key, the income being paid, and a column for each of the user's own. Kept by
      income-value.
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, contract_key]}
    columns: &position_columns
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
      - name: contract_key
        data_type: varchar
        description: '{{ doc("contract_key") }}'
      - name: advisor_key
        data_type: varchar
        description: '{{ doc("advisor_key") }}'
      - name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
      - name: contract_id
        data_type: varchar
        description: '{{ doc("contract_id") }}'
      - name: distributor
        data_type: varchar
        description: The firm, or `unassigned`.
      - name: advisor_id
        data_type: varchar
        description: The advisor, or `unassigned`.
      - name: household_id
        data_type: varchar
        description: The household, or `unassigned`.
      - name: branch
        data_type: varchar
        description: The roster's branch, or `unassigned`.
      - name: income_value
        data_type: decimal(18, 2)
        description: The value that counts. It adds up on one date, and never across dates.
      - name: annual_income
        data_type: decimal(18, 2)
        description: A year of the income being paid; zero before it starts, or with no terms.
      - name: status
        data_type: varchar
        description: As in `fct_income_values`; `unspecified` for a value that came with no terms.
      - name: value_source
        data_type: varchar
        description: '{{ doc("value_source") }}'
      - name: valued_on
        data_type: date
        description: '{{ doc("valued_on") }}'

  - name: fct_latest_positions
    description: >
      The rows of `fct_position_details` on the latest date that any carrier has reported for. Kept
      by income-value.
    data_tests:
      - unique_key:
          arguments: {columns: [contract_key]}
    columns: *position_columns
