models:
  - name: fct_rmd_assumptions
    description: >
      The tables that each RMD run used: a row per run and age.
    data_tests:
      - unique_key:
          arguments: {columns: [run_id, age]}
    columns:
      - name: age
        data_type: integer
        description: '{{ doc("age") }}'
        constraints: [{type: not_null}]
      - name: death_rate
        data_type: double
        description: The yearly death rate; null outside the table.
      - name: divisor
        data_type: double
        description: The divisor, which counts only once distributions have started.
        constraints: [{type: not_null}]
      - name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
      - name: joint_divisors
        data_type: double[]
        description: Those for a spouse who is 11 years younger, 12 years, and so on.
