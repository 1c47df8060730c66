models:
  - name: fct_curve_monthly_rates
    description: >
      The same curve by month, as Appendix C's last table: a row per run and month.
    data_tests:
      - unique_key:
          arguments: {columns: [run_id, curve_month]}
    columns:
      - name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
      - name: curve_date
        data_type: date
        description: '{{ doc("curve_date") }}'
        constraints: [{type: not_null}]
      - name: curve_month
        data_type: integer
        description: 1 to 361. Month 361 stands for all later months.
        constraints: [{type: not_null}]
      - name: monthly_forward_rate
        data_type: double
        description: '{{ doc("monthly_forward_rate") }}'
        constraints: [{type: not_null}]
      - name: discount_factor
        data_type: double
        description: The present value of 1 due at the end of this month.
        constraints: [{type: not_null}]
