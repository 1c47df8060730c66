models:
  - name: fct_reserve_bases
    description: >
      The schedules and tables that each reserve run used: a row per run, product and mortality
      table.
    data_tests:
      - unique_key:
          arguments: {columns: [run_id, product_code, mortality_table]}
    columns:
      - &product_code
        name: product_code
        data_type: varchar
        description: '{{ doc("product_code") }}'
        constraints: [{type: not_null}]
      - &mortality_table
        name: mortality_table
        data_type: varchar
        description: '{{ doc("statutory_table") }}'
        constraints: [{type: not_null}]
      - name: rate_tables
        data_type: >-
          struct(male_mortality double[], female_mortality double[], male_improvement double[],
          female_improvement double[], male_incidence double[], female_incidence double[],
          surrender_charges double[], payout_rates double[])
        description: Lists from age 0 or year 0, as the `reserve_basis` UDF takes them.
        constraints: [{type: not_null}]
      - &run_id
        name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
      - name: purchase_rates
        data_type: struct(life_annuity_rates double[], certain_annuity_rates double[])
        description: The rest of what it takes. Blank in the runs of earlier releases.
      - name: joint_payout_rates
        data_type: double[]
        description: A joint income's rates, by the younger life's age. Likewise.

  - name: fct_reserve_comparison
    description: >
      The reserve under every interpretation and waiver approach: a row per valuation date, carrier,
      product and pair of them.
    config:
      meta:
        replaced_by: [valuation_date, carrier]
        listed_in: int_reserves__loads
        part_of_loads: [reserves]
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, product_code, interpretation, waiver_approach]}
    columns:
      - &valuation_date
        name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - &carrier
        name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
        constraints: [{type: not_null}]
      - *product_code
      - &interpretation
        name: interpretation
        data_type: integer
        description: '{{ doc("interpretation") }}'
        constraints: [{type: not_null}]
      - &waiver_approach
        name: waiver_approach
        data_type: varchar
        description: '{{ doc("waiver_approach") }}'
        constraints: [{type: not_null}]
      - name: contracts_valued
        data_type: bigint
        description: '{{ doc("contracts_valued") }}'
        constraints: [{type: not_null}]
      - name: reserve
        data_type: decimal(18, 2)
        description: The total reserve.
        constraints: [{type: not_null}]
      - name: cash_value
        data_type: decimal(18, 2)
        description: The total cash value.
        constraints: [{type: not_null}]

  - name: fct_statutory_reserves
    description: >
      The CARVM reserve of each deferred annuity under AG33: a row per valuation date, carrier and
      contract. Years are contract years.
    config:
      meta:
        replaced_by: [valuation_date, carrier]
        listed_in: int_reserves__loads
        part_of_loads: [reserves]
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, contract_id]}
      - holds:
          name: a_reserve_is_never_below_the_cash_value
          arguments:
            condition: reserve >= cash_value
    columns:
      - *valuation_date
      - *carrier
      - name: contract_id
        data_type: varchar
        description: '{{ doc("contract_id") }}'
        constraints: [{type: not_null}]
      - name: distributor
        data_type: varchar
        description: '{{ doc("distributor") }}'
      - *product_code
      - name: account_value
        data_type: decimal(18, 2)
        description: The account value.
        constraints: [{type: not_null}]
      - name: reserve
        data_type: decimal(18, 2)
        description: The greatest present value, or the cash value if that is more.
        constraints: [{type: not_null}]
      - name: cash_value
        data_type: decimal(18, 2)
        description: What a surrender on the valuation date would pay.
        constraints: [{type: not_null}]
      - name: greatest_present_value
        data_type: decimal(18, 2)
        description: The value of the winning stream.
        constraints: [{type: not_null}]
      - name: winning_stream
        data_type: varchar
        description: >
          `surrender`, `income_for_life`, `income_then_surrender`, `income_then_partial_surrender`,
          `annuitization`, `income_then_annuitization`, `annuitization_now` or
          `current_purchase_rates`.
        constraints: [{type: not_null}]
      - name: takes_free_withdrawals
        data_type: boolean
        description: True if that stream first takes the free withdrawal every year.
        constraints: [{type: not_null}]
      - name: exercise_year
        data_type: integer
        description: The year in which its income starts.
      - name: surrender_year
        data_type: integer
        description: The year of its full or partial surrender, or of annuitization after income.
      - name: exhaustion_year
        data_type: integer
        description: The year in which income would empty the account.
      - name: annual_income
        data_type: decimal(18, 2)
        description: Its yearly income.
      - name: claims_rate_pct
        data_type: decimal(18, 2)
        description: The Plan Type A rate for death and waiver claims.
        constraints: [{type: not_null}]
      - name: surrender_rate_pct
        data_type: decimal(18, 2)
        description: The Plan Type C rate, or B with a market value adjustment.
        constraints: [{type: not_null}]
      - name: income_rate_pct
        data_type: decimal(18, 2)
        description: The rate for income, by the year of exhaustion or of annuitization.
      - *mortality_table
      - *interpretation
      - *waiver_approach
      - name: terms
        data_type: >-
          struct(gender varchar, issue_age bigint, years_elapsed bigint, year_fraction double,
          account_value decimal(18, 8), benefit_base decimal(18, 8), annual_income decimal(18, 8),
          income_start_year bigint, credited_rate double, rollup_rate double, rollup_years integer,
          rider_charge_rate double, free_withdrawal_rate double, claims_rate double,
          surrender_rate double, income_rate_to_5 double, income_rate_to_10 double,
          income_rate_to_20 double, income_rate_over_20 double, interpretation integer,
          waiver_approach varchar, waiver_cutoff_year integer)
        description: What the `carvm_reserve` UDF was given, for `explain`.
        constraints: [{type: not_null}]
      - name: source_file
        data_type: varchar
        description: '{{ doc("source_file") }}'
      - name: source_row
        data_type: bigint
        description: '{{ doc("source_row") }}'
      - *run_id
      - name: guarantee_duration_years
        data_type: integer
        description: The years in which the guarantee exceeds the life rate. It sets the surrender rate.
      - name: life_rate_pct
        data_type: decimal(18, 2)
        description: The issue year's life insurance rate for durations over 20, if the yields give it.
      - name: warnings
        data_type: varchar
        description: Each missing input and what stood in for it, with semicolons between.
      - name: more_terms
        data_type: >-
          struct(age_reached_in_year bigint, guarantee_years integer, minimum_rate double,
          short_income_rate_to_5 double, short_income_rate_to_10 double,
          short_income_rate_to_20 double, short_income_rate_over_20 double,
          annuity_certain_years integer, guarantees_current_purchase_rates boolean)
        description: The rest of what the UDF was given. Blank in the rows of earlier releases.
      - name: rider_terms
        data_type: >-
          struct(is_rollup_simple boolean, base_bonus_rate double, base_bonus_year integer,
          joint_gender varchar, joint_issue_age bigint, joint_age_reached_in_year bigint,
          death_benefit_base decimal(18, 8), death_benefit_rollup_rate double,
          death_benefit_rollup_years integer)
        description: Likewise, for a bonus, a joint life and a guaranteed death benefit.
