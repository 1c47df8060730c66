models:
  - name: runs
    description: >
      Every published run, also those since restated: a row per run.
    data_tests:
      - unique_key:
          arguments: {columns: [run_id]}
      - holds:
          name: rows_read_are_valued_or_rejected
          arguments:
            condition: rows_read = contracts_valued + rows_rejected
    columns:
      - name: run_id
        data_type: varchar
        description: A unique id, which every row of the run carries.
        constraints: [{type: not_null}]
      - name: built_at
        data_type: timestamp
        description: When the run was built, in UTC.
        constraints: [{type: not_null}]
      - name: product_version
        data_type: varchar
        description: The release of income-value; null under plain dbt.
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: curve_date
        data_type: date
        description: '{{ doc("curve_date") }}'
        constraints: [{type: not_null}]
      - name: curve_source
        data_type: varchar
        description: '{{ doc("curve_source") }}'
        constraints: [{type: not_null}]
      - name: mortality_table
        data_type: varchar
        description: '{{ doc("mortality_table") }}'
        constraints: [{type: not_null}]
      - name: improvement_scale
        data_type: varchar
        description: '{{ doc("improvement_scale") }}'
        constraints: [{type: not_null}]
      - name: projection_year
        data_type: integer
        description: '{{ doc("projection_year") }}'
        constraints: [{type: not_null}]
      - name: age_rule
        data_type: varchar
        description: '{{ doc("age_rule") }}'
        constraints: [{type: not_null}]
      - name: cpi_rate_pct
        data_type: decimal(18, 8)
        description: '{{ doc("cpi_rate_pct") }}'
      - name: cpi_month
        data_type: date
        description: The month that the CPI rate measures; null if the rate was given directly.
      - name: is_standard_basis
        data_type: boolean
        description: '{{ doc("is_standard_basis") }}'
        constraints: [{type: not_null}]
      - name: given_settings
        data_type: varchar
        description: The settings and options given to the command, as JSON.
      - name: rows_read
        data_type: bigint
        description: '{{ doc("rows_read") }}'
        constraints: [{type: not_null}]
      - name: contracts_valued
        data_type: bigint
        description: '{{ doc("contracts_valued") }}'
        constraints: [{type: not_null}]
      - name: rows_rejected
        data_type: bigint
        description: '{{ doc("rows_rejected") }}'
        constraints: [{type: not_null}]
      - name: contracts_warned
        data_type: bigint
        description: Valued rows that carry a warning.
        constraints: [{type: not_null}]
      - name: income_value
        data_type: decimal(18, 2)
        description: The total value.
        constraints: [{type: not_null}]
