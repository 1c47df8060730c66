models:
  - name: audit_results
    description: >
      The latest result of each audit case: a row per audit and case.
    config:
      meta: {replaced_by: [audit, case_id]}
    data_tests:
      - unique_key:
          arguments: {columns: [audit, case_id]}
    columns:
      - name: audit
        data_type: varchar
        description: >
          The table that the case comes from: `appendix_e` is the standard's, and `supplied_table`
          one given with a curve. docs/gate.md lists the others.
        constraints: [{type: not_null}]
      - name: case_id
        data_type: varchar
        description: >
          The case, named so that it can be found in its table.
        constraints: [{type: not_null}]
      - name: expected
        data_type: decimal(24, 8)
        description: The published figure.
        constraints: [{type: not_null}]
      - name: actual
        data_type: decimal(24, 8)
        description: The computed figure; null if the case could not be valued.
      - name: tolerance
        data_type: decimal(24, 8)
        description: The greatest difference allowed, in the units of the figures.
        constraints: [{type: not_null}]
      - name: passed
        data_type: boolean
        description: True if the two agree within the tolerance.
        constraints: [{type: not_null}]
      - name: run_id
        data_type: varchar
        description: The run or audit that computed it.
        constraints: [{type: not_null}]
