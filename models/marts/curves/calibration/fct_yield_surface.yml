models:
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
      - name: curve_date
        data_type: date
        description: The date of the quotes, which the curve takes.
        constraints: [{type: not_null}]
      - name: calibration_method
        data_type: varchar
        description: '{{ doc("calibration_method") }}'
        constraints: [{type: not_null}]
      - name: gender
        data_type: varchar
        description: '{{ doc("gender") }}'
        constraints: [{type: not_null}]
      - name: age
        data_type: integer
        description: '{{ doc("age") }}'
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
