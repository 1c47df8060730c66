exposures:
  - name: income_value_report
    label: The report
    description: The page that `income-value report` writes.
    type: dashboard
    owner: &owner {name: income-value}
    depends_on:
      - ref('income_value', 'fct_positions')
      - ref('income_value', 'fct_income_values')
      - ref('income_value', 'load_checks')

  - name: income_value_exports
    label: Exports
    description: The POV, CSV, xlsx and Parquet files that `income-value export` writes.
    type: application
    owner: *owner
    depends_on:
      - ref('income_value', 'fct_positions')
      - ref('income_value', 'fct_income_values')

  - name: income_value_explanations
    label: Explanations
    description: The months of a value, as `income-value explain` retraces them.
    type: analysis
    owner: *owner
    depends_on:
      - ref('income_value', 'fct_income_values')
      - ref('income_value', 'fct_contract_terms')
      - ref('income_value', 'fct_curve_annual_rates')
      - ref('income_value', 'fct_projected_mortality')

  - name: income_value_dashboards
    label: Dashboards
    description: BI tools, on the warehouse or on what `income-value snapshot` writes.
    type: dashboard
    owner: *owner
    config: {enabled: "{{ 'dimensions' in var('mart_groups') }}"}
    depends_on:
      - ref('income_value', 'fct_latest_positions')
      - ref('income_value', 'dim_advisors')
      - ref('income_value', 'dim_carriers')
      - ref('income_value', 'dim_contracts')
      - ref('income_value', 'dim_dates')
