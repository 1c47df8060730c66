sources:
  - name: raw
    description: >
      Where the `income-value` command lands a run's inputs, as text, in the database that it
      builds. Plain `dbt build` reads the vars and seeds instead.
    config: &for_the_command {enabled: "{{ var('inputs_are_landed') }}"}
    tables:
      - name: contracts
        description: A row per row of the books, in the columns of docs/input.md.
      - name: yield_curves
        description: The curves given with the run, a row per date and tenor.
      - name: cpi_index
        description: The CPI-U index given with the run, a row per month.
      - name: audit_valuations
        description: The audit table given with the run.
      - name: valued_elsewhere
        description: Rows of `int_contracts__valued` that the `spark` command computed.
      - name: settings
        description: The settings given with the run, as names and values.
      - name: input_files
        description: Each file and seed that the run read, with its hash.
      - name: quotes
        description: The quotes to calibrate to, a row per carrier and scenario.
      - name: methodology_options
        description: Options to compare, in place of the seed of that name.
      - name: survey_premiums
        description: Premiums to compare them with, in place of the seed of that name.
      - name: statement_rules
        description: How each distributor shows INCOME VALUE, in place of the seed of that name.
      - name: fee_schedules
        description: Advisory fee tiers, in place of the seed of that name.
      - name: other_assets
        description: Each household's assets apart from its annuities.
      - name: industry
        description: Industry sales or reserves by carrier.
      - name: shocks
        description: Shocks to rates and mortality, in place of the seed of that name.
      - name: mortality_tables
        description: The user's own, beside the seed of that name.
      - name: mortality_rates
        description: The user's own, beside the seed of that name.
      - name: improvement_scales
        description: The user's own, beside the seed of that name.
      - name: improvement_strengths
        description: The user's own, beside the seed of that name.
      - name: roster
        description: The distributor's own list of contracts and their owners.
      - name: revalued_days
        description: For `revalue`, each day with the loads whose terms stand on it.
      - name: gone_carriers
        description: The carriers that are no longer expected, each with the date from which.
      - name: account_balances
        description: The accounts to illustrate.
      - name: unisex_mortality
        description: The section 417(e) table for the illustrations, a row per age.
      - name: ten_year_rates
        description: Treasury's 10-year rate by day, for the illustrations.
      - name: rmd_benefits
        description: A row per row of the RMD books, in the columns of docs/rmd.md.
      - name: rmd_mortality
        description: A mortality table for RMD values, in place of the seed of that name.
      - name: retirement_accounts
        description: Each owner's IRAs and 403(b)s on a 31 December, apart from the annuities.
      - name: deferred_annuities
        description: A row per row of the reserve books, in the columns of docs/reserves.md.
      - name: products
        description: Products, in place of the seed of that name.
      - name: product_schedules
        description: Their schedules, in place of the seed of that name.
      - name: incidence_rates
        description: Waiver incidence by age, and optionally gender.
      - name: reference_yields
        description: Reference yields, by month or as averages to each 30 June.
      - name: bucket_rates
        description: The NAIC's rates for income annuities, by year, quarter and bucket.
      - name: statutory_rates
        description: Valuation rates for annuitized contracts, one by one.

  - name: stored
    description: >
      What the command copies from the warehouse before it builds: only what the restated dates
      read, however long the history.
    config: *for_the_command
    tables:
      - name: restated_dates
        description: The groups of marts to restate on each date, with the date's settings.
      - name: carrier_loads
        description: All of them, since they are few.
      - name: sources
        description: The loads that stand for each carrier on each restated date.
      - name: scopes
        description: The loads that are whole for only some distributors.
      - name: fct_positions
        description: Those of the dates from which the restated movements run.
      - name: load_replacements
        description: Those of the loads that are read.
      - name: fct_income_values
        description: Likewise.
      - name: fct_reported_values
        description: Likewise.
      - name: fct_contract_terms
        description: Likewise.
      - name: rejected_contracts
        description: Likewise.
      - name: fct_entire_interests
        description: Those of the RMD loads that are read.
      - name: rmd_rejections
        description: Those loads' rows of `rejected_contracts`.
      - name: fct_curve_annual_rates
        description: Those of the runs that the loads stand on.
      - name: fct_projected_mortality
        description: Likewise.
      - name: statement_rules
        description: What the other restated dates remember. This date's are in `raw`.
      - name: fee_schedules
        description: Likewise.
      - name: other_assets
        description: Likewise.
      - name: roster
        description: Likewise.
      - name: industry
        description: Likewise.
      - name: shocks
        description: Likewise.
      - name: retirement_accounts
        description: Likewise.
