name: income_value
profile: income_value
require-dbt-version: [">=1.11.0", "<2.0.0"]

test-paths: [tests/dbt]
clean-targets: [target, logs]

flags:
  send_anonymous_usage_stats: false

vars:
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
  account_balances_relation:
  unisex_mortality_relation:
  rmd_benefits_relation:
  rmd_mortality_relation:
  deferred_annuities_relation:
  products_relation:
  product_schedules_relation:
  incidence_rates_relation:
  reference_yields_relation:
  statutory_rates_relation:
  mortality_tables_relation: # these four add to their seeds
  mortality_rates_relation:
  improvement_scales_relation:
  improvement_strengths_relation:
  roster_relation:
  gone_carriers_relation: # carrier, gone_from

  # The valuation. `income-value run` takes its defaults from here.
  valuation_date: "2012-02-14"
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

seeds:
  income_value:
    +schema: seeds

models:
  income_value:
    staging:
      +schema: staging
      +materialized: view
    intermediate:
      +schema: intermediate
      +materialized: view
    marts:
      +schema: marts
      +access: public
      +materialized: incremental
      +incremental_strategy: append
      +on_schema_change: append_new_columns
      +pre-hook: "{{ income_value.delete_restated_rows() }}"
      +contract:
        enforced: true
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
        projections:
          fct_expected_cash_flows: {+tags: cash-flows}
          fct_value_shocks: {+tags: shocks}
      daily: {+tags: revaluation}
      tax: {+tags: rmd}
      reserves:
        rates:
          fct_valuation_rates: {+tags: [rates, reserves, payout-reserves]}
          fct_interest_adequacy: {+tags: [rates, audit]}
        deferred:
          fct_statutory_reserves: {+tags: reserves}
          fct_reserve_bases: {+tags: reserves}
          fct_reserve_comparison: {+tags: reserve-comparison}
        payout: {+tags: payout-reserves}
