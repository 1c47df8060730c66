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
  # Point an input at your own table with "{{ ref('my_model') }}". Without any, this project values
  # its sample books; as a package, it values nothing.
  # The `income-value` command takes its defaults from here.

  # [[[cog generated.dbt_vars() ]]]
  # What to build beside the values, load checks and positions. List only what you use.
  mart_groups: &every_group [
    aum, movements, sizing, industry, statements, cash-flows, shocks, distributions, roster,
    payout-reserves, reconciliation, dimensions, metrics, time-spine, fees, invoices, revaluation,
    illustrations, calibration, market-size, comparison, rmd, rates, reserves
  ]
  known_mart_groups: *every_group

  # A row per row of the books, in the columns of docs/reference/input.md.
  contracts_relation:
  # The curves, a row per date and tenor.
  yield_curves_relation:
  # The CPI-U index, a row per month.
  cpi_index_relation:
  # The audit table that came with the curve.
  audit_valuations_relation:
  # Your own rows, beside the seed of this name.
  mortality_tables_relation:
  # Your own rows, beside the seed of this name.
  mortality_rates_relation:
  # Your own rows, beside the seed of this name.
  improvement_scales_relation:
  # Your own rows, beside the seed of this name.
  improvement_strengths_relation:
  # The carriers that are no longer expected: carrier and gone_from.
  gone_carriers_relation:
  # The periods whose fees to work out, in the columns of docs/guides/invoices.md.
  bills_relation:
  # The quotes to calibrate to, a row per carrier and scenario.
  quotes_relation:
  # For `size-market`, the industry's premiums by year and product.
  annuity_sales_relation:
  # For `size-market`, the forms that were sold, in place of the survey's.
  sales_mix_relation:
  # The accounts to illustrate.
  account_balances_relation:
  # The section 417(e) table for the illustrations, a row per age.
  unisex_mortality_relation:
  # A row per row of the RMD books, in the columns of docs/concepts/rmd.md.
  rmd_benefits_relation:
  # A mortality table for RMD values, in place of the seed of this name.
  rmd_mortality_relation:
  # The reserve books, in the columns of docs/concepts/reserves.md.
  deferred_annuities_relation:
  # Cells to use in place of what a carrier sends. The warehouse keeps them for later runs.
  corrections_relation:
  # New ids, takeovers, free looks and surrenders. The warehouse keeps them for later runs.
  events_relation:
  # Whose each contract is. It overrides the carriers' columns.
  roster_relation:
  # Each distributor's display and disclosure.
  statement_rules_relation:
  # Each distributor's fee tiers.
  fee_schedules_relation:
  # Each household's assets apart from its annuities.
  other_assets_relation:
  # Owners' IRAs and 403(b)s, for distributions. It is read only on a 31 December.
  retirement_accounts_relation:
  # Sales or reserves by carrier, for an estimate of the market.
  industry_relation:
  # Your own shocks to rates and mortality, in place of the usual three.
  shocks_relation:
  # For statutory rates: month and yield_pct, or year, avg_12m_pct and avg_36m_pct.
  reference_yields_relation:
  # Each contract's own rate_pct or statutory_table.
  statutory_rates_relation:
  # For issues from 2018: year, quarter, bucket, rate_pct.
  bucket_rates_relation:
  # Each product's terms, shaped as the products seed.
  products_relation:
  # Their surrender charges, payout and purchase rates.
  product_schedules_relation:
  # Waiver incidence: age, incidence_rate, and optionally gender.
  incidence_rates_relation:
  # Your own options to compare, shaped as the methodology_options seed.
  methodology_options_relation:
  # Your own premiums, shaped as the survey_premiums seed.
  survey_premiums_relation:

  # The date of contracts that have no column of this name.
  valuation_date: '2012-02-14'
  # A2000 (standard), IAM2012, or either with _BASIC.
  mortality_table: A2000
  # G, G2 or NONE. Default: the table's own.
  improvement_scale:
  # completed_months, last_birthday or nearest_birthday.
  age_rule: completed_months
  # The CPI-U rate, in percent. Default: the latest that was published by the date.
  cpi_rate_pct:
  # Accept a curve this many days older than the date.
  max_curve_age_days: 7
  # The effective yearly rate for commuted values.
  commutation_rate_pct: 5
  # The 10-year Treasury rate. Default: Treasury's, on the month's first business day.
  ten_year_rate_pct:
  # The period certain to price.
  illustrated_certain_years: 10
  # pooled: as many of the four spreads as the quotes can determine. surface: four for each age and
  # gender, averaged. fixed-spread: one. duration: each scenario's flat rate at its duration. One
  # of: pooled, surface, fixed-spread, duration.
  calibration_method: pooled
  # Leave out this many of each scenario's lowest premiums.
  quotes_dropped: 2
  # Average this many of the next lowest.
  quotes_averaged: 10
  # The 31 December of the RMD book.
  rmd_date: '2025-12-31'
  # Which present value the entire interest takes. One of: seriatim, factor.
  rmd_approach: seriatim
  # The contracts of each group that give its factor.
  rmd_factor_sample: 25
  # When such a benefit counts as pro rata for the 120% test. One of: never, when-proportional.
  dollar_for_dollar: never
  # Of the rates for income.
  interpretation: 4
  # When waiver incidence stops. With C, it stops with the surrender charges. One of: A, B, C, D, E.
  waiver_approach: C
  # For approach D: the last contract year with incidence.
  waiver_cutoff_year:
  # How a statutory rate midway between quarter points is rounded. One of: up, down.
  rate_ties: up
  # IAM1983, A2000 or IAM2012. Default: by issue date.
  statutory_table:
  # One valuation rate for every contract's statutory reserve.
  statutory_rate_pct:
  # Count a carrier that has not reported at its last values, for so many days.
  carry_forward_days:
  # Which value counts where a contract has both ours and its carrier's. One of: computed, reported.
  preferred_value: computed
  # The contracts in every allowance, before its percent.
  check_few_contracts: 3
  # The percent that may change, be rejected or be dropped.
  check_changed_pct: 5
  # The multiple of the expected deaths that may leave.
  check_exit_multiple: 5
  # The percent that may leave, beside those deaths.
  check_exits_pct: 0.5
  # The days by which a value may be out of date.
  check_stale_days: 25
  # The percent that may arrive without being new business.
  check_arrivals_pct: 10
  # The percent by which value may move with no explanation.
  check_value_pct: 5
  # The value may be this multiple of the premiums.
  check_premium_multiple: 3
  # A yearly income that few contracts reach.
  check_typical_income: 250000
  # The names of checks to leave out.
  check_skip:
  # [[[end]]]

  cpi_release_day: 15 # a month's CPI counts as published from this day of the next month
  max_cpi_age_months: 3

  # Only for plain dbt.
  reported_values_relation: # the carriers' own figures, if they are not in the contracts
  own_columns: [] # of the contracts or the roster, to pass through to the marts
  doubt_severity: # blank: only recorded; or warn; or error, which holds positions and all after
  accepted_loads: [] # in spite of their doubts, as "2012-02-14 Acme Life"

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
    intermediate:
      +schema: income_value_intermediate
      +materialized: view
      basis: {+tags: valuation}
      checks: {+tags: valuation}
      contracts: {+tags: valuation}
      distribution: {+tags: valuation}
      events: {+tags: [valuation, events]}
      history: {+tags: valuation}
      reconciliation: {+tags: valuation}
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
      # Every run builds these. Any other model gets its tags from `in_group`.
      valuation: {+tags: valuation}
      checks: {+tags: [valuation, checks]}
      curves:
        in_use: {+tags: valuation}
      distribution:
        events: {+tags: [valuation, events]}
        positions:
          fct_positions: {+tags: [valuation, positions]}
          fct_position_gaps: {+tags: [valuation, positions]}
        reconciliation: {+tags: valuation}
      # Views, so that no change of the facts can leave them behind.
      bi:
        +schema: income_value
        +materialized: view
