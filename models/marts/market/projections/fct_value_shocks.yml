models:
  - name: fct_value_shocks
    description: >
      The book revalued under each shock: a row per valuation date, carrier, distributor and shock.
      Variable payouts do not move with the curve.
    config:
      meta: {replaced_by: [valuation_date], listed_in: int_restated_dates, mart_group: shocks}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, distributor, shock]}
      - ties_to_income_values:
          name: no_shock_gives_the_published_value
          arguments:
            mart_group: shocks
            amount: if(shock = 'none', shocked_value, 0)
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
      - name: shock
        data_type: varchar
        description: A row of the `shocks` seed.
        constraints: [{type: not_null}]
      - name: income_value
        data_type: decimal(18, 2)
        description: '{{ doc("total_value") }}'
        constraints: [{type: not_null}]
      - name: shocked_value
        data_type: decimal(18, 2)
        description: The total under the shock.
        constraints: [{type: not_null}]
      - name: value_change
        data_type: decimal(18, 2)
        description: The shocked value less the INCOME VALUE.
        constraints: [{type: not_null}]
