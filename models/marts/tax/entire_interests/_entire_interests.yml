models:
  - name: fct_entire_interests
    description: >
      The tax value of each deferred annuity, and the distribution that it requires: a row per year
      end, carrier and contract.
    config:
      meta:
        replaced_by: [valuation_date, carrier]
        listed_in: int_rmd__loads
        part_of_loads: [rmd]
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, contract_id]}
      - holds:
          name: an_exclusion_leaves_the_account_value
          arguments:
            condition: >
              entire_interest = account_value + if(exclusion = 'none', additional_benefits_apv, 0)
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
      - &contract_id
        name: contract_id
        data_type: varchar
        description: '{{ doc("contract_id") }}'
        constraints: [{type: not_null}]
      - name: distributor
        data_type: varchar
        description: '{{ doc("distributor") }}'
      - name: age
        data_type: integer
        description: The owner's age on the valuation date.
        constraints: [{type: not_null}]
      - name: account_value
        data_type: decimal(18, 2)
        description: The account value.
        constraints: [{type: not_null}]
      - name: additional_benefits_apv
        data_type: decimal(18, 2)
        description: >
          The present value of the additional benefits, net of their fees and never below zero,
          before any exclusion.
        constraints: [{type: not_null}]
      - name: exclusion
        data_type: varchar
        description: >
          `return_of_premium`, `120_percent` or `none`.
        constraints: [{type: not_null}]
      - name: exclusion_reason
        data_type: varchar
        description: Why that exclusion applies, or none does.
        constraints: [{type: not_null}]
      - name: entire_interest
        data_type: decimal(18, 2)
        description: The account value, plus the APV unless it is excluded.
        constraints: [{type: not_null}]
      - name: distribution_year
        data_type: integer
        description: The year after the valuation date.
        constraints: [{type: not_null}]
      - name: first_distribution_year
        data_type: integer
        description: The year in which the owner reaches the starting age, or a beneficiary's first.
        constraints: [{type: not_null}]
      - name: divisor_table
        data_type: varchar
        description: >
          `2002` or `2022`, or `single_life` for a beneficiary.
        constraints: [{type: not_null}]
      - name: divisor
        data_type: double
        description: >
          The divisor for the age reached in the distribution year; null where none is due.
      - name: required_distribution
        data_type: decimal(18, 2)
        description: The entire interest over the divisor; zero where none is due.
        constraints: [{type: not_null}]
      - name: benefits_pv
        data_type: decimal(18, 2)
        description: The present value of the benefits alone.
        constraints: [{type: not_null}]
      - name: fees_pv
        data_type: decimal(18, 2)
        description: The present value of their fees.
        constraints: [{type: not_null}]
      - name: approach
        data_type: varchar
        description: >
          `seriatim` or `factor`: which of the next two the APV is.
        constraints: [{type: not_null}]
      - name: seriatim_apv
        data_type: decimal(18, 2)
        description: The APV from the contract's own projection.
        constraints: [{type: not_null}]
      - name: factor_apv
        data_type: decimal(18, 2)
        description: The APV from its group's factor.
        constraints: [{type: not_null}]
      - name: warnings
        data_type: varchar
        description: What looked doubtful without stopping the valuation.
      - name: source_file
        data_type: varchar
        description: '{{ doc("source_file") }}'
      - name: source_row
        data_type: bigint
        description: The contract's first row in that file.
      - &run_id
        name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
      - name: owner_id
        data_type: varchar
        description: '{{ doc("owner_id") }}'
      - name: fund_type
        data_type: varchar
        description: The tax status as the book gives it.
      - name: tax_type
        data_type: varchar
        description: '{{ doc("tax_type") }}'
      - name: spouse_years_younger
        data_type: integer
        description: Where it is more than ten, so that the divisors are the joint table's.

  - name: fct_rmd_assumptions
    description: >
      The tables that each RMD run used: a row per run and age.
    data_tests:
      - unique_key:
          arguments: {columns: [run_id, age]}
    columns:
      - name: age
        data_type: integer
        description: '{{ doc("age") }}'
        constraints: [{type: not_null}]
      - name: death_rate
        data_type: double
        description: The yearly death rate; null outside the table.
      - name: divisor
        data_type: double
        description: The divisor, which counts only once distributions have started.
        constraints: [{type: not_null}]
      - *run_id
      - name: joint_divisors
        data_type: double[]
        description: Those for a spouse who is 11 years younger, 12 years, and so on.

  - name: fct_rmd_factors
    description: >
      The factor approach, and its error against seriatim: a row per year end, carrier and group.
    config:
      meta:
        replaced_by: [valuation_date, carrier]
        listed_in: int_rmd__loads
        part_of_loads: [rmd]
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, rider_mix, age_from, cover_years_from, moneyness_pct_from]}
    columns:
      - *valuation_date
      - *carrier
      - name: rider_mix
        data_type: varchar
        description: The benefits in force, each with how its base is reduced.
        constraints: [{type: not_null}]
      - name: age_from
        data_type: integer
        description: The first of three ages.
        constraints: [{type: not_null}]
      - name: cover_years_from
        data_type: integer
        description: The first of three terms of the longest benefit, in years left.
        constraints: [{type: not_null}]
      - name: moneyness_pct_from
        data_type: integer
        description: The start of a ten-point band of the largest base over the account value.
        constraints: [{type: not_null}]
      - name: factor
        data_type: double
        description: The sample's APV over its account value.
        constraints: [{type: not_null}]
      - name: contracts_sampled
        data_type: bigint
        description: The contracts that gave the factor.
        constraints: [{type: not_null}]
      - name: contracts_valued
        data_type: bigint
        description: '{{ doc("contracts_valued") }}'
        constraints: [{type: not_null}]
      - name: account_value
        data_type: decimal(18, 2)
        description: The group's account value.
        constraints: [{type: not_null}]
      - name: seriatim_apv
        data_type: decimal(18, 2)
        description: Its APV, contract by contract.
        constraints: [{type: not_null}]
      - name: factor_apv
        data_type: decimal(18, 2)
        description: Its APV by the factor.
        constraints: [{type: not_null}]
      - name: absolute_error
        data_type: decimal(18, 2)
        description: The sum of its contracts' errors, without regard to sign.
        constraints: [{type: not_null}]
      - name: largest_error_pct
        data_type: double
        description: The largest of them, as a percentage of that contract's account value plus APV.
        constraints: [{type: not_null}]

  - name: fct_rmd_terms
    description: >
      What each entire interest was projected from, for `explain`: a row per year end, carrier and
      contract.
    config:
      meta:
        replaced_by: [valuation_date, carrier]
        listed_in: int_rmd__loads
        part_of_loads: [rmd]
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, contract_id]}
    columns:
      - *valuation_date
      - *carrier
      - *contract_id
      - name: terms
        data_type: >-
          struct(age integer, account_value decimal(18, 8), growth_rate double,
          discount_rate double, lapse_rate double, mortality_age_weight double,
          years_to_first_distribution integer)
        description: The contract, as the `additional_benefits` UDF takes it.
        constraints: [{type: not_null}]
      - name: riders
        data_type: >-
          struct(benefit_type varchar, "years" integer, timing varchar, year_fraction decimal(18, 8),
          base decimal(18, 8), base_reduction varchar, fee_basis varchar,
          annual_withdrawal decimal(18, 8), rollup_rate double, fee_rate double,
          election_rate double, benefit_share double, cap double, payout_ratio double,
          utilization double)[]
        description: Its benefits, likewise.
        constraints: [{type: not_null}]
      - name: beneficiary_terms
        data_type: struct(first_divisor double, years_to_final_distribution integer)
        description: The rest of the contract. Blank in the rows of earlier releases.
