models:
  - name: fct_projected_mortality
    description: >
      The mortality that a run used, as Appendix D prints it: a row per run, gender and age.
    data_tests:
      - unique_key:
          arguments: {columns: [run_id, gender, age]}
    columns:
      - name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
      - name: gender
        data_type: varchar
        description: >
          `M` or `F`.
        constraints: [{type: not_null}]
      - name: age
        data_type: integer
        description: The age in whole years.
        constraints: [{type: not_null}]
      - name: base_rate
        data_type: double
        description: The table's yearly death rate.
        constraints: [{type: not_null}]
      - name: improvement_rate
        data_type: double
        description: The yearly improvement, after its strength is applied.
        constraints: [{type: not_null}]
      - name: projected_rate
        data_type: double
        description: The yearly death rate in the valuation year.
        constraints: [{type: not_null}]
