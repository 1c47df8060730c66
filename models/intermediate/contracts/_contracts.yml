models:
  - name: int_contracts__profiled
    description: >
      Each input row with what the rules need to know: which columns it uses, who is alive, their
      ages and survivor shares, and whether its key is duplicated.

  - name: int_contracts__checked
    description: Each input row with every reason to reject it, and any warnings.

  - name: int_contracts__terms
    description: Each input row as the terms that the `annuity_value` UDF takes.

  - name: int_contracts__valued
    description: >
      Each input row, the audit's too, with its value to the cent or its reasons. This is the one
      pass over the book in which the UDFs run.

  - name: int_contracts__results
    description: The book's rows, valued or rejected, in the columns that users see.

  - name: int_audit__income_values
    description: Each case of the audit tables, with its published and its computed value.
    data_tests: [matches_published_figures]

  - name: int_run__valuation
    description: The book's basis and control totals, for `runs`.

  - name: int_rejections__valuation
    description: The book's rejected rows, for `rejected_contracts`.

  - name: int_load_parts
    description: The book's counts by file and carrier, each with the load that it joins.

  - name: int_load_rows
    description: The rows that join a load, each under its load's carrier and its kind of file.

  - name: int_kept_rows
    description: >
      The stored rows that stay in the loads which this build restates: those that its files do
      not stand for.

  - name: int_kept_values
    description: >
      Their values. It is a table because the command reads `fct_income_values` as it publishes,
      and by then it has set the stored load aside.

  - name: int_kept_terms
    description: Their terms, likewise.

  - name: int_reported_values
    description: The carriers' own figures in those loads, a row per contract.

  - name: int_loads
    description: A row per valuation date and carrier that this build restates.

unit_tests:
  - name: ages_follow_the_age_rule
    model: int_contracts__profiled
    config: {enabled: "{{ project_name == 'income_value' }}"}
    given:
      - input: ref('stg_contracts')
        rows:
          - {basis_name: completed, primary_birth_date: "1944-07-15"}
          - {basis_name: last, primary_birth_date: "1944-07-15"}
          - {basis_name: nearest, primary_birth_date: "1944-07-15"}
          - {basis_name: month_end, primary_birth_date: "1944-01-31"}
      - input: ref('int_bases__tabulated')
        rows:
          - {basis_name: completed, valuation_date: "2012-02-14", age_rule: completed_months}
          - {basis_name: last, valuation_date: "2012-02-14", age_rule: last_birthday}
          - {basis_name: nearest, valuation_date: "2012-02-14", age_rule: nearest_birthday}
          - {basis_name: month_end, valuation_date: "2012-02-29", age_rule: completed_months}
      - {input: ref('base_contracts'), rows: []}
      - {input: ref('stg_pov_codes'), rows: []}
      - {input: ref('payment_frequencies'), rows: []}
    expect:
      rows:
        - {basis_name: completed, primary_age_months: 810}
        - {basis_name: last, primary_age_months: 804}
        - {basis_name: nearest, primary_age_months: 816}
        - {basis_name: month_end, primary_age_months: 817}

  - name: every_reason_is_given_and_unused_cells_only_warn
    model: int_contracts__checked
    config: {enabled: "{{ project_name == 'income_value' }}"}
    given:
      - input: ref('int_contracts__profiled')
        rows:
          - {contract_id: A, payout_type: V, payout_option: CR, payment_amount: -5,
             payment_frequency: CC, payment_start_date: "2009-06-01", has_refund: true, copies: 2}
          - {contract_id: B, payout_type: F, payout_option: PC, payment_amount: 5,
             payment_frequency: EL, months_per_payment: 0, payment_start_date: "2020-01-01",
             primary_gender_fault: 'primary_gender "X" is not a known code'}
    expect:
      rows:
        - contract_id: A
          reasons: >-
            duplicate: this carrier has 2 rows with this contract_id;
            payment_amount must be more than zero;
            payment_frequency "CC" is not a payment schedule;
            assumed_interest_rate_pct is missing; premium is missing
          warnings: null
        - {contract_id: B, reasons: null, warnings: 'primary_gender "X" is not a known code'}

  - name: periods_end_on_the_day_after_their_last
    model: int_contracts__terms
    config: {enabled: "{{ project_name == 'income_value' }}"}
    given:
      - input: ref('int_contracts__checked')
        rows:
          - {contract_id: months, has_period: true, payment_start_date: "2009-01-31",
             certain_period: 1, period_months: 1, payment_end_date: "2030-01-01"}
          - {contract_id: days, has_period: true, payment_start_date: "2009-01-31",
             certain_period: 2, period_days: 28}
          - {contract_id: end_date, has_period: true, payment_end_date: "2019-05-01"}
          - {contract_id: life_only, has_period: false, payment_end_date: "2019-05-01"}
    expect:
      rows:
        - {contract_id: months, period_end_date: "2009-02-28"}
        - {contract_id: days, period_end_date: "2009-02-28"}
        - {contract_id: end_date, period_end_date: "2019-05-02"}
        - {contract_id: life_only, period_end_date: null}

  - name: a_row_without_a_contract_restates_no_carrier
    model: int_load_parts
    config: {enabled: "{{ project_name == 'income_value' }}"}
    given:
      - input: ref('int_contracts__results')
        rows:
          - {carrier: Acme, contract_id: "1", payout_option: LO, income_value: 10.01}
          - {carrier: Acme, contract_id: "2", reasons: premium is missing}
          - {carrier: Zenith, contract_id: "3", payout_option: CR, reasons: premium is missing}
          - {carrier: null, contract_id: "4", payout_option: LO, reasons: the row is torn}
          - {carrier: unspecified, contract_id: Total, reasons: payout_option is missing}
    expect:
      rows:
        - {carrier: Acme, load_carrier: Acme, rows_read: 2, rows_rejected: 1, amount: 10.01}
        - {carrier: Zenith, load_carrier: Zenith, rows_read: 1, rows_rejected: 1, amount: 0}
        - {carrier: null, load_carrier: Acme, rows_read: 1, rows_rejected: 1, amount: 0}
        - {carrier: unspecified, load_carrier: Acme, rows_read: 1, rows_rejected: 1, amount: 0}
