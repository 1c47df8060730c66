sources:
  - name: raw
    description: >
      Where the `income-value` command lands a run's inputs, as text, in the database that it
      builds. Plain `dbt build` reads the vars and seeds instead.
    config: &for_the_command {enabled: "{{ var('inputs_are_landed') }}"}
    tables:
      # [[[cog generated.raw_sources() ]]]
      - name: contracts
        description: A row per row of the books, in the columns of docs/reference/input.md.
      - name: yield_curves
        description: The curves, a row per date and tenor.
      - name: cpi_index
        description: The CPI-U index, a row per month.
      - name: audit_valuations
        description: The audit table that came with the curve.
      - name: mortality_tables
        description: Your own rows, beside the seed of this name.
      - name: mortality_rates
        description: Your own rows, beside the seed of this name.
      - name: improvement_scales
        description: Your own rows, beside the seed of this name.
      - name: improvement_strengths
        description: Your own rows, beside the seed of this name.
      - name: gone_carriers
        description: 'The carriers that are no longer expected: carrier and gone_from.'
      - name: bills
        description: The periods whose fees to work out, in the columns of docs/guides/invoices.md.
      - name: quotes
        description: The quotes to calibrate to, a row per carrier and scenario.
      - name: annuity_sales
        description: For `size-market`, the industry's premiums by year and product.
      - name: sales_mix
        description: For `size-market`, the forms that were sold, in place of the survey's.
      - name: account_balances
        description: The accounts to illustrate.
      - name: unisex_mortality
        description: The section 417(e) table for the illustrations, a row per age.
      - name: rmd_benefits
        description: A row per row of the RMD books, in the columns of docs/concepts/rmd.md.
      - name: rmd_mortality
        description: A mortality table for RMD values, in place of the seed of this name.
      - name: deferred_annuities
        description: The reserve books, in the columns of docs/concepts/reserves.md.
      - name: corrections
        description: Cells to use in place of what a carrier sends. The warehouse keeps
          them for later runs.
      - name: events
        description: New ids, takeovers, free looks and surrenders. The warehouse keeps
          them for later runs.
      - name: roster
        description: Whose each contract is. It overrides the carriers' columns.
      - name: statement_rules
        description: Each distributor's display and disclosure.
      - name: fee_schedules
        description: Each distributor's fee tiers.
      - name: other_assets
        description: Each household's assets apart from its annuities.
      - name: retirement_accounts
        description: Owners' IRAs and 403(b)s, for distributions. It is read only on a 31
          December.
      - name: industry
        description: Sales or reserves by carrier, for an estimate of the market.
      - name: shocks
        description: Your own shocks to rates and mortality, in place of the usual three.
      - name: reference_yields
        description: 'For statutory rates: month and yield_pct, or year, avg_12m_pct and
          avg_36m_pct.'
      - name: statutory_rates
        description: Each contract's own rate_pct or statutory_table.
      - name: bucket_rates
        description: 'For issues from 2018: year, quarter, bucket, rate_pct.'
      - name: products
        description: Each product's terms, shaped as the products seed.
      - name: product_schedules
        description: Their surrender charges, payout and purchase rates.
      - name: incidence_rates
        description: 'Waiver incidence: age, incidence_rate, and optionally gender.'
      - name: methodology_options
        description: Your own options to compare, shaped as the methodology_options seed.
      - name: survey_premiums
        description: Your own premiums, shaped as the survey_premiums seed.
      - name: settings
        description: The settings given with the run, as names and values.
      - name: input_files
        description: Each file and seed that the run read, with its hash.
      - name: valued_elsewhere
        description: Rows of `int_contracts__valued` that the `spark` command computed.
      - name: revalued_days
        description: For `revalue`, each day with the loads whose terms stand on it.
      - name: doubted_loads
        description: For `invoices`, the loads whose doubts have not been accepted.
      - name: awaited_contracts
        description: For `invoices`, the roster's contracts of silent carriers.
      - name: issuing
        description: For `invoices`, the period to bill or the invoice to void, and its
          dates.
      - name: ten_year_rates
        description: Treasury's 10-year rate by day, for the illustrations.
      # [[[end]]]

  - name: stored
    description: >
      The command's views of the warehouse. They select only what the restated dates read, however
      long the history.
    config: *for_the_command
    tables:
      # [[[cog generated.stored_sources() ]]]
      - name: restated_dates
        description: The groups of marts to restate on each date, with the date's settings.
      - name: sources
        description: The loads that stand for each carrier on each restated date.
      - name: scopes
        description: The loads that hold the whole book of only some distributors.
      - name: carrier_loads
        description: All of them, since they are few.
      - name: fct_positions
        description: Those of the dates from which the restated events run.
      - name: fct_position_gaps
        description: Those of the dates from which the restated events run.
      - name: fct_contract_events
        description: All of them, since a gap in a contract's reporting can end on any date.
      - name: carriers_left_alone
        description: Those whose loads the change leaves alone, with their distributors
          as stored.
      - name: fct_value_movements
        description: Those of the restated dates, if any carrier is left alone.
      - name: load_checks
        description: Those of the restated dates, if any carrier is left alone.
      - name: doubted_contracts
        description: Those of the restated dates, if any carrier is left alone.
      - name: load_replacements
        description: The rows of the loads that are read.
      - name: fct_income_values
        description: The rows of the loads that are read.
      - name: fct_contract_terms
        description: The rows of the loads that are read.
      - name: fct_reported_values
        description: The rows of the loads that are read.
      - name: rejected_contracts
        description: The rows of the loads that are read.
      - name: fct_corrections
        description: The rows of the loads that are read.
      - name: fct_entire_interests
        description: The rows of the loads that are read.
      - name: rmd_rejections
        description: The rows of the loads that are read.
      - name: fct_invoice_lines
        description: For `invoices`, all that has been issued.
      - name: fct_pending_adjustments
        description: For `invoices`, those that were last worked out.
      - name: fct_curve_annual_rates
        description: The rows of the runs that those loads stand on.
      - name: fct_projected_mortality
        description: The rows of the runs that those loads stand on.
      - name: roster
        description: What the other restated dates remember.
      - name: statement_rules
        description: What the other restated dates remember.
      - name: fee_schedules
        description: What the other restated dates remember.
      - name: other_assets
        description: What the other restated dates remember.
      - name: retirement_accounts
        description: What the other restated dates remember.
      - name: industry
        description: What the other restated dates remember.
      - name: shocks
        description: What the other restated dates remember.
      - name: reference_yields
        description: What the other restated dates remember.
      - name: statutory_rates
        description: What the other restated dates remember.
      - name: bucket_rates
        description: What the other restated dates remember.
      # [[[end]]]
