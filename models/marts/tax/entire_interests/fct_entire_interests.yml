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
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
        constraints: [{type: not_null}]
      - name: contract_id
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
        description: The year in which the owner reaches the starting age.
        constraints: [{type: not_null}]
      - name: divisor_table
        data_type: varchar
        description: >
          `2002` or `2022`.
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
      - name: run_id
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
