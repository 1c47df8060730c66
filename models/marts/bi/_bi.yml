models:
  - name: dim_advisors
    description: >
      A row per distributor and advisor that any mart names. Join on `advisor_key`. Kept by
      income-value.
    data_tests:
      - unique_key:
          arguments: {columns: [advisor_key]}
    columns:
      - &advisor_key
        name: advisor_key
        data_type: varchar
        description: '{{ doc("advisor_key") }}'
      - &distributor
        name: distributor
        data_type: varchar
        description: The distributor, or `unassigned`.
      - name: advisor_id
        data_type: varchar
        description: The distributor's advisor, or `unassigned`.
      - name: branch
        data_type: varchar
        description: The roster's latest branch for the advisor's contracts.
      - name: last_position_on
        data_type: date
        description: >
          The latest date on which the advisor has a position; null if only a carrier or the roster
          names the advisor so.

  - name: dim_carriers
    description: >
      A row per carrier that has sent a book of any kind. Kept by income-value.
    data_tests:
      - unique_key:
          arguments: {columns: [carrier]}
    columns:
      - &carrier
        name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
      - name: first_reported_on
        data_type: date
        description: The valuation date of its first book.
      - name: last_reported_on
        data_type: date
        description: That of its latest.

  - name: dim_codes
    description: >
      The plain name of each code: a row per list and code. Each list also has `unspecified`, for a
      blank. Kept by income-value.
    data_tests:
      - unique_key:
          arguments: {columns: [code_list, code]}
    columns:
      - name: code_list
        data_type: varchar
        description: The list, named as the marts' column is, such as `payout_option` or `status`.
      - name: code
        data_type: varchar
        description: The code, as the marts hold it.
      - name: code_name
        data_type: varchar
        description: Its name in plain words.

  - name: dim_contracts
    description: >
      A row per carrier and contract that has ever had a value, with its latest terms. Join on those
      two columns, or on `contract_key`. A code that is not known is `unspecified`. Kept by
      income-value.
    data_tests:
      - unique_key:
          arguments: {columns: [contract_key]}
    columns:
      - &contract_key
        name: contract_key
        data_type: varchar
        description: '{{ doc("contract_key") }}'
      - *carrier
      - &contract_id
        name: contract_id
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

  - name: dim_dates
    description: >
      A row per day of the years that the warehouse has values in. Kept by income-value.
    data_tests:
      - unique_key:
          arguments: {columns: [date_day]}
    columns:
      - name: date_day
        data_type: date
        description: The day, for joining to a mart's `valuation_date`.
      - name: calendar_year
        data_type: integer
        description: Its year.
      - name: calendar_quarter
        data_type: varchar
        description: Its quarter, as 2025 Q4.
      - name: calendar_month
        data_type: varchar
        description: Its month, as 2025-12.
      - name: is_month_end
        data_type: boolean
        description: True on the last day of a month.
      - name: has_positions
        data_type: boolean
        description: True if a carrier has sent a book of income annuities for it.
      - name: is_latest
        data_type: boolean
        description: True on the latest such day.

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
      - *contract_key
      - *advisor_key
      - *carrier
      - *contract_id
      - *distributor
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
