models:
  - name: fct_rate_risk
    description: >
      What a basis point does to the book, in all and at each of the curve's four tenors: a row per
      valuation date, carrier and distributor. The DV01s add up across rows; weight duration and
      convexity by `income_value`.
    config:
      meta: {replaced_by: [valuation_date], listed_in: int_restated_dates, mart_group: shocks}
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
      - name: income_value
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
