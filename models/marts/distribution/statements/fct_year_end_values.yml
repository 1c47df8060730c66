models:
  - name: fct_year_end_values
    description: >
      The fair market value of qualified contracts on 31 December: a row per year, carrier and
      contract.
    config:
      meta: {replaced_by: [valuation_date], listed_in: int_restated_dates, mart_group: statements}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, contract_id]}
    columns:
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: tax_year
        data_type: integer
        description: The year that ends on that date.
        constraints: [{type: not_null}]
      - name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
        constraints: [{type: not_null}]
      - name: contract_id
        data_type: varchar
        description: '{{ doc("contract_id") }}'
        constraints: [{type: not_null}]
      - name: distributor
        data_type: varchar
        description: '{{ doc("distributor") }}'
      - name: household_id
        data_type: varchar
        description: '{{ doc("household_id") }}'
      - name: fund_type
        data_type: varchar
        description: The tax status as the book gives it.
      - name: tax_status
        data_type: varchar
        description: >
          `qualified`, or `unknown` where the `tax_statuses` seed does not recognise the fund type.
        constraints: [{type: not_null}]
      - name: fair_market_value
        data_type: decimal(18, 2)
        description: The INCOME VALUE.
        constraints: [{type: not_null}]
      - name: is_standard_basis
        data_type: boolean
        description: '{{ doc("is_standard_basis") }}'
        constraints: [{type: not_null}]
      - name: value_source
        data_type: varchar
        description: '{{ doc("value_source") }}'
      - name: valued_on
        data_type: date
        description: '{{ doc("valued_on") }}'
      - name: tax_type
        data_type: varchar
        description: '{{ doc("tax_type") }}'
