models:
  - name: runs
    description: >
      A row per published run, with its basis and counts. It stays when its figures are restated.
      Plain `dbt build` gives a row for each subject that it builds.
    data_tests:
      - unique_key:
          arguments: {columns: [run_id, subject]}
      - holds:
          name: every_row_read_is_valued_or_rejected
          arguments:
            condition: >
              contracts_valued is null or rows_read = contracts_valued + rows_rejected
              + coalesce(rows_received, 0) + coalesce(rows_passed_over, 0)
    columns:
      - name: run_id
        data_type: varchar
        description: The run's identity, which every mart's rows carry.
        constraints: [{type: not_null}]
      - name: subject
        data_type: varchar
        description: >
          What was computed: `income_value`, `calibration`, `illustrations`, `rmd`, `reserves` or
          `revaluation`.
          Or the command that changed the history without a book, such as `undo`.
        constraints: [{type: not_null}]
      - name: built_at
        data_type: timestamp
        description: When the run was built, in UTC.
        constraints: [{type: not_null}]
      - name: product_version
        data_type: varchar
        description: The release of income-value that built it; null under plain dbt.
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: curve_date
        data_type: date
        description: '{{ doc("curve_date") }}'
      - name: curve_source
        data_type: varchar
        description: '{{ doc("curve_source") }}'
      - name: mortality_table
        data_type: varchar
        description: '{{ doc("mortality_table") }}'
      - name: improvement_scale
        data_type: varchar
        description: '{{ doc("improvement_scale") }}'
      - name: projection_year
        data_type: integer
        description: '{{ doc("projection_year") }}'
      - name: age_rule
        data_type: varchar
        description: '{{ doc("age_rule") }}'
      - name: cpi_rate_pct
        data_type: decimal(18, 8)
        description: '{{ doc("cpi_rate_pct") }}'
      - name: cpi_month
        data_type: date
        description: >
          The month whose 12-month change is the CPI rate; null if the rate was given outright.
      - name: is_standard_basis
        data_type: boolean
        description: '{{ doc("is_standard_basis") }}'
      - name: given_settings
        data_type: varchar
        description: The options given to the command, as JSON.
      - name: rows_read
        data_type: bigint
        description: '{{ doc("rows_read") }}'
        constraints: [{type: not_null}]
      - name: contracts_valued
        data_type: bigint
        description: The rows that were valued. For `rmd`, a row is one benefit of a contract.
      - name: rows_rejected
        data_type: bigint
        description: '{{ doc("rows_rejected") }}'
      - name: contracts_warned
        data_type: bigint
        description: How many of the valued contracts have warnings.
      - name: income_value
        data_type: decimal(18, 2)
        description: The total INCOME VALUE.
      - name: rows_received
        data_type: bigint
        description: The rows that had a reported value and no terms.
      - name: rows_passed_over
        data_type: bigint
        description: A POV file's other products, contracts out of force, and new business sent twice.
