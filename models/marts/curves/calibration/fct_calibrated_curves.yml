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
      - name: curve_date
        data_type: date
        description: The date of the quotes, which the curve takes.
        constraints: [{type: not_null}]
      - name: calibration_method
        data_type: varchar
        description: '{{ doc("calibration_method") }}'
        constraints: [{type: not_null}]
      - name: tenor_years
        data_type: integer
        description: '{{ doc("tenor_years") }}'
        constraints: [{type: not_null}]
      - name: treasury_rate_pct
        data_type: double
        description: '{{ doc("treasury_rate_pct") }}'
        constraints: [{type: not_null}]
      - name: spread_pct
        data_type: double
        description: '{{ doc("spread_pct") }}'
        constraints: [{type: not_null}]
      - name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
