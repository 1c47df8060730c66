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
          one given with a curve. docs/concepts/gate.md lists the others.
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

  - name: rejected_contracts
    description: >
      Each input row that could not be valued, with every reason: a row per run, file and row.
      The contract is no key here, since a duplicated or missing id is itself a reason.
    config:
      meta:
        replaced_by: [subject, valuation_date, carrier]
        listed_in: int_restated_books
        part_of_loads: [income_value, rmd, reserves]
    data_tests:
      - holds:
          name: a_rejection_has_a_reason
          arguments:
            condition: reasons != ''
      - unique_key:
          arguments: {columns: [run_id, source_file, source_row]}
          config: {where: source_row is not null}
    columns:
      - name: subject
        data_type: varchar
        description: "The book that the row is from: `income_value`, `rmd` or `reserves`."
        constraints: [{type: not_null}]
      - &valuation_date
        name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: carrier
        data_type: varchar
        description: '{{ doc("load_carrier") }}'
        constraints: [{type: not_null}]
      - name: contract_id
        data_type: varchar
        description: '{{ doc("contract_id") }}'
      - name: source_file
        data_type: varchar
        description: '{{ doc("source_file") }}'
      - name: source_row
        data_type: bigint
        description: '{{ doc("source_row") }}'
      - name: reasons
        data_type: varchar
        description: Every reason, in plain words, separated by semicolons.
        constraints: [{type: not_null}]
      - name: distributor
        data_type: varchar
        description: '{{ doc("distributor") }}'
      - name: advisor_id
        data_type: varchar
        description: '{{ doc("advisor_id") }}'
      - name: household_id
        data_type: varchar
        description: '{{ doc("household_id") }}'
      - &run_id
        name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
      - name: file_kind
        data_type: varchar
        description: '{{ doc("file_kind") }}'
      - name: owner_id
        data_type: varchar
        description: '{{ doc("owner_id") }}'

  - name: run_inputs
    description: >
      Every file and seed that a run read: a row per run, role and file. Under plain dbt, the
      contracts model, with a hash and the size of its rows of the run's date.
    data_tests:
      - unique_key:
          arguments: {columns: [run_id, input_role, file_name]}
    columns:
      - *run_id
      - name: input_role
        data_type: varchar
        description: What the file was for, such as `book`, `curve`, `mapping` or `seed`.
        constraints: [{type: not_null}]
      - name: file_name
        data_type: varchar
        description: The file, as it was named to the command.
        constraints: [{type: not_null}]
      - name: sha256
        data_type: varchar
        description: The SHA-256 of its bytes.
        constraints: [{type: not_null}]
      - name: size_bytes
        data_type: bigint
        description: Its size.
        constraints: [{type: not_null}]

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
      - *valuation_date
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
