models:
  - name: base_deliveries
    description: >
      Under plain dbt, the rows of the contracts and reported values models as text, each with its
      valuation date.

  - name: stg_book_dates
    description: >
      Under plain dbt, a row per date of those rows, with its basis and run. `is_new` unless the
      marts stand on those very rows already.

  - name: base_contracts__sent
    description: >
      The book and the audit cases as one table of trimmed text, a row per input row.
      `basis_name` starts with `book`, or else names the audit table and date.

  - name: stg_events
    description: A row per event that the user gives. A faulty one, or a circle, stops the build.

  - name: stg_corrections
    description: >
      A row per correction and id of its contract, with the first and last valuation dates to which
      it applies. A faulty one, or two of one cell, stop the build.

  - name: base_contracts__corrected
    description: >
      The rows that corrections name, with those applied. `corrections` is a JSON list of what each
      one found in the row, and what it did.

  - name: base_contracts
    description: The rows as they were sent, with the corrected ones in their place.

  - name: stg_contracts
    description: >
      `base_contracts` with dates, numbers and codes typed. Each typed column has a `_fault`
      column that says why a cell could not be read.

  - name: stg_settings
    description: The one row of settings for this build.

  - name: stg_yield_curves
    description: >
      A row per curve set (`seed` or `supplied`), date and tenor. The book uses the supplied
      curves if there are any; the published audit always uses the seed's.

  - name: stg_cpi_rates
    description: A row per month, with the supplied index's 12-month change, or else the seed's rate.

  - name: stg_audit_cases
    description: A row per case of the published audit table and of any supplied one.

  - name: stg_pov_codes
    description: A row per code list and accepted spelling.
    data_tests:
      - unique_key:
          arguments: {columns: [code_list, code_key]}

  - name: stg_input_files
    description: A row per file or seed that the command read; under plain dbt, per date valued.

  - name: stg_roster
    description: A row per date, carrier and contract, of the roster's rows in effect on that date.
    data_tests:
      - unique_key:
          name: the_roster_has_each_contract_once
          arguments: {columns: [valuation_date, carrier_key, contract_id]}
          # The command's reader has made this check.
          config: {enabled: "{{ not var('inputs_are_landed') }}"}

unit_tests:
  - name: contracts_are_typed_and_faults_kept
    model: stg_contracts
    config: {enabled: "{{ project_name == 'income_value' }}"}
    given:
      - input: ref('base_contracts')
        rows:
          - {contract_id: "001", payment_frequency: "semi annual", payment_increase_pct: "3%",
             payment_end_date: "9999-12-31", primary_birth_date: "1944-02-29"}
          - {contract_id: "002", payment_frequency: "weekly", payment_increase_pct: "three",
             payment_end_date: "2019-02-30", primary_birth_date: "44-09-20"}
      - input: ref('stg_pov_codes')
        rows:
          - {code_list: frequency, code_key: SEMIANNUAL, code: SA}
    expect:
      rows:
        - {contract_id: "001", payment_frequency: SA, payment_frequency_fault: null,
           payment_increase_pct: 3, payment_end_date: null, payment_end_date_fault: null,
           primary_birth_date: "1944-02-29"}
        - {contract_id: "002", payment_frequency: null,
           payment_frequency_fault: 'payment_frequency "weekly" is not a known code',
           payment_increase_pct: null, payment_end_date: null,
           payment_end_date_fault: 'payment_end_date "2019-02-30" is not a date between 1850 and 2299',
           primary_birth_date: null}

  - name: cpi_changes_are_matched_by_month
    model: stg_cpi_rates
    config: {enabled: "{{ project_name == 'income_value' }}"}
    overrides:
      macros:
        supplied: >
          select * from (
              values ('2024-09-01', '100'), ('2024-10-01', '101'), ('2024-11-01', '104'),
                  ('2025-09-01', '103'), ('2025-11-01', '106.6')
          ) as levels (cpi_month, cpi_index)
    given:
      - {input: ref('cpi_rates'), rows: [{cpi_month: "2011-12-01", cpi_rate_pct: 3}]}
    expect:
      rows:
        - {cpi_month: "2024-09-01", cpi_rate_pct: null}
        - {cpi_month: "2024-10-01", cpi_rate_pct: null}
        - {cpi_month: "2024-11-01", cpi_rate_pct: null}
        - {cpi_month: "2025-09-01", cpi_rate_pct: 3}
        - {cpi_month: "2025-11-01", cpi_rate_pct: 2.5}
