models:
  - name: fct_income_values
    description: >
      The INCOME VALUE of each contract: a row per carrier, contract and valuation date.
    config:
      meta:
        replaced_by: [valuation_date, carrier]
        listed_in: int_loads
        part_of_loads: [income_value]
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, contract_id]}
      - holds:
          name: parts_add_up_to_the_value
          arguments:
            condition: income_value = guaranteed_value + life_contingent_value + death_benefit_value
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
      - name: income_value
        data_type: decimal(18, 2)
        description: The actuarial present value of the remaining benefits, in dollars.
        constraints: [{type: not_null}]
      - name: value_qualifier
        data_type: varchar
        description: The DTCC contract value qualifier, always `INV`.
        constraints: [{type: not_null}]
      - name: guaranteed_value
        data_type: decimal(18, 2)
        description: >
          The part that is payments guaranteed by a certain period or an installment refund.
        constraints: [{type: not_null}]
      - name: life_contingent_value
        data_type: decimal(18, 2)
        description: The part that is payments made only while an annuitant lives.
        constraints: [{type: not_null}]
      - name: death_benefit_value
        data_type: decimal(18, 2)
        description: The part that is cash refunds and deferral death benefits.
        constraints: [{type: not_null}]
      - name: duration_years
        data_type: double
        description: The Macaulay duration of all expected benefits; zero if nothing is left.
        constraints: [{type: not_null}]
      - name: status
        data_type: varchar
        description: >
          `in_payment`, `deferred`, `paying_beneficiary` (nobody is alive, but a guarantee runs
          on) or `nothing_left_to_pay`.
        constraints: [{type: not_null}]
      - name: warnings
        data_type: varchar
        description: What looked doubtful in the row without stopping its valuation.
      - name: distributor
        data_type: varchar
        description: '{{ doc("distributor") }}'
      - name: advisor_id
        data_type: varchar
        description: '{{ doc("advisor_id") }}'
      - name: household_id
        data_type: varchar
        description: '{{ doc("household_id") }}'
      - name: state
        data_type: varchar
        description: The state of residence, by its postal code if it is a known one.
      - name: product_type
        data_type: varchar
        description: The product, as given.
      - name: fund_type
        data_type: varchar
        description: The tax qualification, as given.
      - name: issue_date
        data_type: date
        description: When the contract was issued.
      - name: payout_type
        data_type: varchar
        description: >
          `F` fixed, discounted on the curve, or `V` variable, discounted at its AIR.
        constraints: [{type: not_null}]
      - name: payout_option
        data_type: varchar
        description: '{{ doc("payout_option") }}'
        constraints: [{type: not_null}]
      - name: lives_type
        data_type: varchar
        description: >
          `S` single or `J` joint; null for a period certain.
      - name: payment_frequency
        data_type: varchar
        description: >
          `MO`, `BM`, `SP`, `SA`, `BD`, `BW` or `EL`.
        constraints: [{type: not_null}]
      - name: payment_amount
        data_type: decimal(18, 2)
        description: The payment in force, or the first one if income has not started.
        constraints: [{type: not_null}]
      - name: annual_payment
        data_type: decimal(18, 2)
        description: A year of that payment, at its frequency; zero for a single payment.
        constraints: [{type: not_null}]
      - name: increase_type
        data_type: varchar
        description: "`COLA`, `CPI`, or null for level payments."
      - name: payment_start_date
        data_type: date
        description: '{{ doc("payment_start_date") }}'
        constraints: [{type: not_null}]
      - name: primary_gender
        data_type: varchar
        description: '{{ doc("primary_gender") }}'
      - name: primary_age
        data_type: integer
        description: The primary annuitant's age in whole years under the age rule; null if dead.
      - name: secondary_gender
        data_type: varchar
        description: '{{ doc("secondary_gender") }}'
      - name: secondary_age
        data_type: integer
        description: The same for the secondary annuitant.
      - name: premium
        data_type: decimal(18, 2)
        description: The premium paid, if given.
      - name: payments_to_date
        data_type: decimal(18, 2)
        description: The payments made before the valuation date, given or estimated.
        constraints: [{type: not_null}]
      - name: is_payments_to_date_estimated
        data_type: boolean
        description: >
          True if the book left `payments_to_date` blank. Only refund options depend on it.
        constraints: [{type: not_null}]
      - name: curve_date
        data_type: date
        description: '{{ doc("curve_date") }}'
        constraints: [{type: not_null}]
      - name: curve_source
        data_type: varchar
        description: '{{ doc("curve_source") }}'
        constraints: [{type: not_null}]
      - name: mortality_table
        data_type: varchar
        description: '{{ doc("mortality_table") }}'
        constraints: [{type: not_null}]
      - name: improvement_scale
        data_type: varchar
        description: '{{ doc("improvement_scale") }}'
        constraints: [{type: not_null}]
      - name: projection_year
        data_type: integer
        description: '{{ doc("projection_year") }}'
        constraints: [{type: not_null}]
      - name: age_rule
        data_type: varchar
        description: '{{ doc("age_rule") }}'
        constraints: [{type: not_null}]
      - name: cpi_rate_pct
        data_type: decimal(18, 8)
        description: '{{ doc("cpi_rate_pct") }}'
      - name: is_standard_basis
        data_type: boolean
        description: '{{ doc("is_standard_basis") }}'
        constraints: [{type: not_null}]
      - name: source_file
        data_type: varchar
        description: '{{ doc("source_file") }}'
      - name: source_row
        data_type: bigint
        description: '{{ doc("source_row") }}'
      - name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
      - name: own_columns
        data_type: varchar
        description: '{{ doc("own_columns") }}'
      - name: file_kind
        data_type: varchar
        description: '{{ doc("file_kind") }}'
      - name: contract_status
        data_type: varchar
        description: The carrier's own status of the contract, after any mapping.
      - name: advisor_key
        data_type: varchar
        description: '{{ doc("advisor_key") }}'
      - name: owner_id
        data_type: varchar
        description: '{{ doc("owner_id") }}'
