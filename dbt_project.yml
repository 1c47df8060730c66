name: income_value
profile: income_value
require-dbt-version: [">=1.11.0", "<2.0.0"]

macro-paths: "{{ (['macros'] + ['command'] * var('inputs_are_landed', false)) | as_native }}"
test-paths: [tests/dbt]
clean-targets: [target, logs]
query-comment: "" # DuckDB keeps no log of queries for it to label

flags:
  send_anonymous_usage_stats: false

on-run-end: "{{ income_value.complete_records() }}"

vars:
  # What to build beside the values, load checks and positions. List only what you use.
  mart_groups: &every_group [
    aum, movements, sizing, industry, statements, cash-flows, shocks, roster, reconciliation,
    dimensions, metrics, time-spine, revaluation, illustrations, calibration, comparison,
    rmd, rates, reserves, payout-reserves, distributions,
  ]
  known_mart_groups: *every_group

  # The inputs. Point one at your own table with "{{ ref('my_model') }}". Without them, this
  # project values its sample books; as a package, it values nothing.
  contracts_relation:
  yield_curves_relation:
  cpi_index_relation:
  audit_valuations_relation:
  quotes_relation:
  methodology_options_relation:
  survey_premiums_relation:
  statement_rules_relation:
  fee_schedules_relation:
  other_assets_relation:
  industry_relation: # carrier, and reserves or sales
  shocks_relation:
  account_balances_relation:
  unisex_mortality_relation:
  rmd_benefits_relation:
  rmd_mortality_relation:
  retirement_accounts_relation: # owner_id, birth_date, account_type, balance
  deferred_annuities_relation:
  products_relation:
  product_schedules_relation:
  incidence_rates_relation:
  reference_yields_relation:
  statutory_rates_relation:
  bucket_rates_relation:
  mortality_tables_relation: # these four add to their seeds
  mortality_rates_relation:
  improvement_scales_relation:
  improvement_strengths_relation:
  roster_relation:
  reported_values_relation: # the carriers' own figures, if they are not in the contracts
  gone_carriers_relation: # carrier, gone_from
  own_columns: [] # of the contracts or the roster, to pass through to the marts

  # The valuation. `income-value run` takes its defaults from here.
  valuation_date: "2012-02-14" # unless the contracts have a column of that name
  mortality_table: A2000
  improvement_scale: # blank: the table's usual scale
  age_rule: completed_months # or last_birthday, nearest_birthday
  cpi_rate_pct: # blank: the latest CPI rate published by the valuation date
  max_curve_age_days: 7
  cpi_release_day: 15 # a month's CPI counts as published from this day of the next month
  max_cpi_age_months: 3

  # Positions.
  carry_forward_days: # blank: a carrier that has not reported counts for nothing
  preferred_value: computed # or reported, where a contract has both

  # The checks of each load. docs/checks.md says which check takes which.
  check_few_contracts: 3 # so many may do anything, by chance
  check_changed_pct: 5
  check_exit_multiple: 5
  check_exits_pct: 0.5
  check_arrivals_pct: 10
  check_value_pct: 5
  check_premium_multiple: 3
  check_typical_income: 250000
  check_skip: # names of checks, with spaces between
  doubt_severity: # blank: only recorded; or warn; or error, which holds positions and all after
  accepted_loads: [] # in spite of their doubts, as "2012-02-14 Acme Life"

  # Statements and illustrations.
  commutation_rate_pct: 5 # effective annual; discounts the guaranteed payments
  ten_year_rate_pct: # blank: Treasury's, on the first business day of the month
  illustrated_certain_years: 10

  # Calibration to quotes.
  calibration_method: pooled # or surface, fixed_spread, duration
  quotes_dropped: 2 # the lowest premiums of each scenario
  quotes_averaged: 10 # the next lowest

  # Required minimum distributions.
  rmd_date: "2025-12-31"
  rmd_approach: seriatim # or factor
  rmd_factor_sample: 25 # the contracts of each group that give its factor
  dollar_for_dollar: never # or when_proportional: when such a benefit counts as pro rata

  # Statutory reserves.
  interpretation: 4
  waiver_approach: C
  waiver_cutoff_year: # the last contract year with incidence, for approach D
  rate_ties: up # or down: how a valuation rate midway between quarter points is rounded
  statutory_table: # blank: by issue date, from the seed statutory_tables
  statutory_rate_pct: # one rate for every annuitized contract

  # Set by the `income-value` command, which lands inputs and settings in the `raw` schema.
  inputs_are_landed: false
  restates_only: false # there is no book to value

# macros/schemas.sql says what becomes of these schemas' names.
seeds:
  income_value:
    +schema: income_value_seeds
    assumptions: {+tags: valuation}
    audit:
      audit_valuations: {+tags: valuation}
    bi: {+tags: dimensions}
    distribution:
      +tags: statements
      tax_statuses: {+tags: distributions}
    market: {+tags: shocks}
    pov:
      payment_frequencies: {+tags: valuation}
      pov_codes: {+tags: valuation}
    rmd:
      qlac_limits: {+tags: distributions}
      rmd_codes: {+tags: distributions}
      rmd_divisors: {+tags: distributions}
      rmd_joint_divisors: {+tags: distributions}
      rmd_start_ages: {+tags: distributions}
    sample:
      survey_mix: {+tags: sizing}

models:
  income_value:
    staging:
      +schema: income_value_staging
      +materialized: view
      valuation: {+tags: valuation}
      statements: {+tags: statements}
      tax: {+tags: distributions}
      rmd:
        stg_rmd_codes: {+tags: distributions}
      market:
        stg_industry: {+tags: industry}
        stg_shocks: {+tags: shocks}
    intermediate:
      +schema: income_value_intermediate
      +materialized: view
      basis: {+tags: valuation}
      checks: {+tags: valuation}
      contracts: {+tags: valuation}
      distribution: {+tags: valuation}
      history: {+tags: valuation}
      reconciliation: {+tags: valuation}
      movements: {+tags: movements}
      statements: {+tags: statements}
      market: {+tags: shocks}
      tax: {+tags: distributions}
      terms: {+tags: [statements, cash-flows, shocks, payout-reserves]}
    semantics:
      +schema: income_value_semantics
      +materialized: view
    marts:
      +schema: marts
      +access: public
      +materialized: incremental
      +incremental_strategy: append
      +on_schema_change: append_new_columns
      +full_refresh: false # the marts hold dates that the inputs no longer do
      +pre-hook: "{{ income_value.delete_restated_rows() }}"
      +post-hook: "{{ income_value.note_mart_built() }}"
      +contract:
        enforced: true
      # The command stores the comments itself, as it publishes.
      +persist_docs:
        relation: "{{ not var('inputs_are_landed', false) }}"
        columns: "{{ not var('inputs_are_landed', false) }}"
      operations:
        run_inputs: {+tags: valuation}
      # A command builds the marts with its tag, and what they need.
      valuation: {+tags: valuation}
      checks: {+tags: [valuation, checks]}
      curves:
        in_use: {+tags: valuation}
        calibration: {+tags: calibration}
        comparison: {+tags: [comparison, audit]}
      distribution:
        positions:
          fct_positions: {+tags: [valuation, positions]}
          fct_roster_gaps: {+tags: roster}
        reconciliation: {+tags: valuation}
        aum: {+tags: aum}
        movements: {+tags: movements}
        statements: {+tags: statements}
        illustrations: {+tags: illustrations}
      market:
        sizing: {+tags: sizing}
        industry: {+tags: industry}
        projections:
          fct_expected_cash_flows: {+tags: cash-flows}
          fct_value_shocks: {+tags: shocks}
          fct_rate_risk: {+tags: shocks}
      # Views, so that no change of the facts can leave them behind.
      bi:
        +tags: dimensions
        +schema: income_value
        +materialized: view
      daily: {+tags: revaluation}
      tax:
        entire_interests: {+tags: rmd}
        distributions: {+tags: distributions}
      reserves:
        rates:
          fct_valuation_rates: {+tags: [rates, reserves, payout-reserves]}
          fct_interest_adequacy: {+tags: [rates, audit]}
        deferred:
          fct_statutory_reserves: {+tags: reserves}
          fct_reserve_bases: {+tags: reserves}
          fct_reserve_comparison: {+tags: reserve-comparison}
        payout: {+tags: payout-reserves}
