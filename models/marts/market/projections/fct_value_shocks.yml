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
        description: A row of the user's shocks, or else of the `shocks` seed; or `none`.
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
      - name: rate_shift_bp
        data_type: double
        description: The shock's parallel shift of the spot rates, in basis points.
      - name: shift_1y_bp
        data_type: double
        description: Its further shift of the 1-year rate.
      - name: shift_5y_bp
        data_type: double
        description: Its further shift of the 5-year rate.
      - name: shift_10y_bp
        data_type: double
        description: Its further shift of the 10-year rate.
      - name: shift_30y_bp
        data_type: double
        description: Its further shift of the 30-year rate.
      - name: mortality_factor
        data_type: double
        description: Its multiple of every death rate.
