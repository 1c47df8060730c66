models:
  - name: fct_statement_contracts
    description: >
      The contracts of each household's statement and invoice, with or without a value: a row per
      valuation date, household, carrier and contract.
    config:
      meta: {replaced_by: [valuation_date], listed_in: int_restated_dates, mart_group: statements}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, contract_id]}
          config: {where: standing = 'valued'}
      - ties_to_income_values:
          name: statement_contracts_tie
          arguments:
            mart_group: statements
            to: int_holdings
    columns:
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
      - name: distributor
        data_type: varchar
        description: '{{ doc("distributor_or_unassigned") }}'
      - name: household_id
        data_type: varchar
        description: '{{ doc("statement_household") }}'
      - name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
      - name: contract_id
        data_type: varchar
        description: '{{ doc("contract_id") }}'
      - name: advisor_id
        data_type: varchar
        description: The advisor, or `unassigned`.
      - name: advisor_key
        data_type: varchar
        description: '{{ doc("advisor_key") }}'
      - name: standing
        data_type: varchar
        description: >
          `valued`; or `rejected` or `unreported`, which have no value.
      - name: income_value
        data_type: decimal(18, 2)
        description: The value that counts.
      - name: annual_income
        data_type: decimal(18, 2)
        description: A year of the income being paid.
      - name: value_source
        data_type: varchar
        description: '{{ doc("value_source") }}'
      - name: valued_on
        data_type: date
        description: '{{ doc("valued_on") }}'
      - name: loaded_on
        data_type: date
        description: The `valuation_date` of its load, for joining to the marts of loads.
      - name: next_payment_date
        data_type: date
        description: >
          The first payment on or after the valuation date; null if none is left, or there are no
          terms.
      - name: next_payment_amount
        data_type: decimal(18, 2)
        description: Its amount before any tax, if whoever is alive stays so.
