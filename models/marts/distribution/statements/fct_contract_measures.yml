models:
  - name: fct_contract_measures
    description: >
      The position paper's five measures side by side: a row per valuation date, carrier and
      contract.
    config:
      meta: {replaced_by: [valuation_date], listed_in: int_restated_dates, mart_group: statements}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, contract_id]}
      - ties_to_income_values:
          name: contract_measures_tie
          arguments:
            mart_group: statements
            to: int_holdings
            among: computed_value is not null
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
      - name: distributor
        data_type: varchar
        description: '{{ doc("distributor") }}'
      - name: household_id
        data_type: varchar
        description: '{{ doc("household_id") }}'
      - name: income_value
        data_type: decimal(18, 2)
        description: The fair value.
        constraints: [{type: not_null}]
      - name: premium
        data_type: decimal(18, 2)
        description: The premium, if the book gives it.
      - name: commuted_value
        data_type: decimal(18, 2)
        description: >
          The guaranteed payments, discounted at the commutation rate. The contract may not allow
          them to be taken.
        constraints: [{type: not_null}]
      - name: commutation_rate_pct
        data_type: decimal(18, 8)
        description: The stated rate, effective annual; for a variable payout, its AIR.
        constraints: [{type: not_null}]
      - name: death_benefit
        data_type: decimal(18, 2)
        description: >
          What beneficiaries would receive in all if every annuitant died on the date: the refund,
          the premium, or the guaranteed payments undiscounted.
        constraints: [{type: not_null}]
      - name: payments_to_date
        data_type: decimal(18, 2)
        description: The payments dated before the valuation date.
        constraints: [{type: not_null}]
      - name: is_payments_to_date_estimated
        data_type: boolean
        description: True if the book did not give them.
        constraints: [{type: not_null}]
      - name: value_source
        data_type: varchar
        description: '{{ doc("value_source") }}'
      - name: valued_on
        data_type: date
        description: '{{ doc("valued_on") }}'
