models:
  - name: fct_expected_cash_flows
    description: >
      The benefits that the book is expected to pay: a row per valuation date, carrier, distributor
      and year ahead.
    config:
      meta: {replaced_by: [valuation_date], listed_in: int_restated_dates, mart_group: cash-flows}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, distributor, years_ahead]}
      - ties_to_income_values:
          name: present_values_tie
          arguments:
            mart_group: cash-flows
            amount: present_value
    columns:
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
        constraints: [{type: not_null}]
      - name: distributor
        data_type: varchar
        description: '{{ doc("distributor_or_unassigned") }}'
        constraints: [{type: not_null}]
      - name: years_ahead
        data_type: integer
        description: 1 for the twelve months from the valuation date, and so on.
        constraints: [{type: not_null}]
      - name: expected_benefits
        data_type: decimal(18, 2)
        description: Payments and death benefits, weighted by their chance but not discounted.
        constraints: [{type: not_null}]
      - name: present_value
        data_type: decimal(18, 2)
        description: Their part of the INCOME VALUE.
        constraints: [{type: not_null}]
