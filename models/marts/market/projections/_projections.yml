models:
  - name: fct_expected_cash_flows
    description: >
      The benefits that the book is expected to pay: a row per valuation date, carrier, distributor
      and year ahead.
    config:
      meta: {mart_group: cash-flows}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, distributor, years_ahead]}
      - ties_to_income_values:
          name: present_values_tie
          arguments:
            mart_group: cash-flows
            amount: present_value
    columns:
      - &valuation_date
        name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - &carrier
        name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
        constraints: [{type: not_null}]
      - &distributor
        name: distributor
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

  - name: fct_rate_risk
    description: >
      What a basis point does to the book, in all and at each of the curve's four tenors: a row per
      valuation date, carrier and distributor. The DV01s add up across rows; weight duration and
      convexity by `income_value`.
    config:
      meta: {mart_group: shocks}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, distributor]}
      - ties_to_income_values:
          name: rate_risk_ties
          arguments:
            mart_group: shocks
      - holds:
          name: key_rates_add_up_to_the_parallel_dv01
          arguments: {condition: dv01_1y + dv01_5y + dv01_10y + dv01_30y = dv01}
    columns:
      - *valuation_date
      - *carrier
      - *distributor
      - &income_value
        name: income_value
        data_type: decimal(18, 2)
        description: '{{ doc("total_value") }}'
        constraints: [{type: not_null}]
      - name: variable_value
        data_type: decimal(18, 2)
        description: The part of it in variable payouts, which do not move with the curve.
        constraints: [{type: not_null}]
      - name: dv01
        data_type: decimal(18, 2)
        description: The value gained when every spot rate falls by one basis point.
        constraints: [{type: not_null}]
      - name: dv01_1y
        data_type: decimal(18, 2)
        description: The part of that from the 1-year rate.
        constraints: [{type: not_null}]
      - name: dv01_5y
        data_type: decimal(18, 2)
        description: The part of that from the 5-year rate.
        constraints: [{type: not_null}]
      - name: dv01_10y
        data_type: decimal(18, 2)
        description: The part of that from the 10-year rate.
        constraints: [{type: not_null}]
      - name: dv01_30y
        data_type: decimal(18, 2)
        description: The part of that from the 30-year rate.
        constraints: [{type: not_null}]
      - name: effective_duration
        data_type: double
        description: In years, the DV01 times 10,000 over the value. Null where there is no value.
      - name: effective_convexity
        data_type: double
        description: >
          The second derivative of the value by a parallel shift, over the value. A shift of 0.01
          changes the value by a fraction of about -0.01 * duration + 0.0001 * convexity / 2.

  - name: fct_value_shocks
    description: >
      The book revalued under each shock: a row per valuation date, carrier, distributor and shock.
      Variable payouts do not move with the curve.
    config:
      meta: {mart_group: shocks}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, distributor, shock]}
      - ties_to_income_values:
          name: no_shock_gives_the_published_value
          arguments:
            mart_group: shocks
            amount: if(shock = 'none', shocked_value, 0)
    columns:
      - *valuation_date
      - *carrier
      - *distributor
      - name: shock
        data_type: varchar
        description: A row of the user's shocks, or else of the `shocks` seed; or `none`.
        constraints: [{type: not_null}]
      - *income_value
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
      - name: mortality_table
        data_type: varchar
        description: The table that it uses in place of the book's, if it names one.
      - name: improvement_scale
        data_type: varchar
        description: That table's scale.
