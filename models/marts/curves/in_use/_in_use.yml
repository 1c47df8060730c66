models:
  - name: fct_curve_annual_rates
    description: >
      The curve that a run used, as Appendix C prints it: a row per run and year.
    data_tests:
      - unique_key:
          arguments: {columns: [run_id, curve_year]}
    columns:
      - &run_id
        name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
      - &curve_date
        name: curve_date
        data_type: date
        description: '{{ doc("curve_date") }}'
        constraints: [{type: not_null}]
      - name: curve_source
        data_type: varchar
        description: '{{ doc("curve_source") }}'
        constraints: [{type: not_null}]
      - name: curve_year
        data_type: integer
        description: 1 to 31. Year 31 stands for all later years.
        constraints: [{type: not_null}]
      - name: treasury_rate_pct
        data_type: double
        description: The Treasury rate in percent, at 1, 5, 10 and 30 years.
      - name: spread_pct
        data_type: double
        description: The spread in percent, at those years.
      - name: spot_rate
        data_type: double
        description: The interpolated spot rate, as a fraction compounded twice a year.
        constraints: [{type: not_null}]
      - name: annual_spot_rate
        data_type: double
        description: The same rate, compounded once a year.
        constraints: [{type: not_null}]
      - name: annual_forward_rate
        data_type: double
        description: The rate earned during this year.
        constraints: [{type: not_null}]
      - &monthly_forward_rate
        name: monthly_forward_rate
        data_type: double
        description: '{{ doc("monthly_forward_rate") }}'
        constraints: [{type: not_null}]
      - name: discount_factor
        data_type: double
        description: The present value of 1 due at the end of this year.
        constraints: [{type: not_null}]

  - name: fct_curve_monthly_rates
    description: >
      The same curve by month, as Appendix C's last table: a row per run and month.
    data_tests:
      - unique_key:
          arguments: {columns: [run_id, curve_month]}
    columns:
      - *run_id
      - *curve_date
      - name: curve_month
        data_type: integer
        description: 1 to 361. Month 361 stands for all later months.
        constraints: [{type: not_null}]
      - *monthly_forward_rate
      - name: discount_factor
        data_type: double
        description: The present value of 1 due at the end of this month.
        constraints: [{type: not_null}]
