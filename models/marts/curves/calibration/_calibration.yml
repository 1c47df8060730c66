models:
  - name: fct_calibrated_curves
    description: >
      Curves fitted to quotes: a row per date, method and tenor. None is the standard curve.
    config:
      meta: {replaced_by: [curve_date, calibration_method]}
    data_tests:
      - unique_key:
          arguments: {columns: [curve_date, calibration_method, tenor_years]}
    columns:
      - &curve_date
        name: curve_date
        data_type: date
        description: The date of the quotes, which the curve takes.
        constraints: [{type: not_null}]
      - &calibration_method
        name: calibration_method
        data_type: varchar
        description: '{{ doc("calibration_method") }}'
        constraints: [{type: not_null}]
      - &tenor_years
        name: tenor_years
        data_type: integer
        description: '{{ doc("tenor_years") }}'
        constraints: [{type: not_null}]
      - &treasury_rate_pct
        name: treasury_rate_pct
        data_type: double
        description: '{{ doc("treasury_rate_pct") }}'
        constraints: [{type: not_null}]
      - &spread_pct
        name: spread_pct
        data_type: double
        description: '{{ doc("spread_pct") }}'
        constraints: [{type: not_null}]
      - &run_id
        name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
      - name: margin_pct
        data_type: double
        description: The spread is within this of its true figure, at 95%. Only `pooled` gives one.
      - name: spreads_fitted
        data_type: integer
        description: How many the quotes could determine; 1 is a level, and 2 a level and a slope.

  - name: fct_calibration_errors
    description: >
      How well a fitted curve reprices its quotes: a row per date, method and scenario.
    config:
      meta: {replaced_by: [curve_date, calibration_method]}
    data_tests:
      - unique_key:
          arguments:
            columns:
              [curve_date, calibration_method, gender, age, deferral_years, certain_years,
               first_payment_months, payout_option, joint_gender, joint_age, survivor_pct]
    columns:
      - *curve_date
      - *calibration_method
      - &gender
        name: gender
        data_type: varchar
        description: '{{ doc("gender") }}'
      - &age
        name: age
        data_type: integer
        description: '{{ doc("age") }}'
      - name: deferral_years
        data_type: integer
        description: The whole years until the first payment.
        constraints: [{type: not_null}]
      - name: certain_years
        data_type: integer
        description: '{{ doc("certain_years") }}'
        constraints: [{type: not_null}]
      - name: quotes_read
        data_type: bigint
        description: The scenario's quotes.
        constraints: [{type: not_null}]
      - name: quotes_eligible
        data_type: bigint
        description: Those rated A or better, or all if the scenario has no ratings.
        constraints: [{type: not_null}]
      - name: average_premium
        data_type: decimal(18, 2)
        description: The average of the quotes that count, for $1,000 a month.
        constraints: [{type: not_null}]
      - name: fitted_premium
        data_type: decimal(18, 2)
        description: The scenario's INCOME VALUE on the fitted curve.
        constraints: [{type: not_null}]
      - name: error_pct
        data_type: double
        description: The fitted premium over the average, less one, in percent.
        constraints: [{type: not_null}]
      - *run_id
      - name: first_payment_months
        data_type: integer
        description: The months until the first payment.
      - name: payout_option
        data_type: varchar
        description: '`LO`, `LC`, `PC`, `CR` or `IR`. A period certain needs no gender or age.'
      - name: joint_gender
        data_type: varchar
        description: That of a second life.
      - name: joint_age
        data_type: integer
        description: That of a second life.
      - name: survivor_pct
        data_type: double
        description: What continues after either of two lives has died.

  - name: fct_yield_surface
    description: >
      The Income Annuity Yield Surface of the `surface` method: a row per date, gender, age and
      tenor. Its average over genders and then ages is the curve.
    config:
      meta: {replaced_by: [curve_date, calibration_method]}
    data_tests:
      - unique_key:
          arguments: {columns: [curve_date, gender, age, tenor_years]}
    columns:
      - *curve_date
      - *calibration_method
      - *gender
      - *age
      - *tenor_years
      - *treasury_rate_pct
      - *spread_pct
      - *run_id
