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
      - &distributor
        name: distributor
        data_type: varchar
        description: '{{ doc("distributor") }}'
      - &advisor_id
        name: advisor_id
        data_type: varchar
        description: '{{ doc("advisor_id") }}'
      - &household_id
        name: household_id
        data_type: varchar
        description: '{{ doc("household_id") }}'
      - name: state
        data_type: varchar
        description: The state of residence, by its postal code if it is a known one.
      - name: product_type
        data_type: varchar
        description: The product, as given.
      - &fund_type
        name: fund_type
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
      - &payout_option
        name: payout_option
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
      - &payment_start_date
        name: payment_start_date
        data_type: date
        description: '{{ doc("payment_start_date") }}'
        constraints: [{type: not_null}]
      - &primary_gender
        name: primary_gender
        data_type: varchar
        description: '{{ doc("primary_gender") }}'
      - name: primary_age
        data_type: integer
        description: The primary annuitant's age in whole years under the age rule; null if dead.
      - &secondary_gender
        name: secondary_gender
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
      - &source_file
        name: source_file
        data_type: varchar
        description: '{{ doc("source_file") }}'
      - &source_row
        name: source_row
        data_type: bigint
        description: '{{ doc("source_row") }}'
      - &run_id
        name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
      - &own_columns
        name: own_columns
        data_type: varchar
        description: '{{ doc("own_columns") }}'
      - &file_kind
        name: file_kind
        data_type: varchar
        description: '{{ doc("file_kind") }}'
      - name: contract_status
        data_type: varchar
        description: The carrier's own status of the contract, after any mapping.
      - &advisor_key
        name: advisor_key
        data_type: varchar
        description: '{{ doc("advisor_key") }}'
      - &owner_id
        name: owner_id
        data_type: varchar
        description: '{{ doc("owner_id") }}'

  - name: carrier_loads
    description: >
      Which run each carrier's book stands on, with its control totals: a row per valuation date
      and carrier.
    config:
      meta:
        replaced_by: [valuation_date, carrier]
        listed_in: int_loads
        part_of_loads: [income_value]
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier]}
    columns:
      - *valuation_date
      - *carrier
      - name: rows_read
        data_type: bigint
        description: '{{ doc("rows_read") }}'
        constraints: [{type: not_null}]
      - name: contracts_valued
        data_type: bigint
        description: '{{ doc("contracts_valued") }}'
        constraints: [{type: not_null}]
      - name: rows_rejected
        data_type: bigint
        description: '{{ doc("rows_rejected") }}'
        constraints: [{type: not_null}]
      - name: income_value
        data_type: decimal(18, 2)
        description: The total value of the carrier's contracts.
        constraints: [{type: not_null}]
      - *run_id
      - name: contracts_reported
        data_type: bigint
        description: The contracts that have the carrier's own figure.
      - name: contracts_received
        data_type: bigint
        description: >
          Those of them that have no computed value. They count in `rows_read`.
      - name: received_value
        data_type: decimal(18, 2)
        description: >
          Their reported value, which is no part of `income_value`.

  - name: fct_contract_terms
    description: >
      Each valued contract exactly as the kernel was given it, a row per carrier, contract and
      valuation date. `income-value explain` retraces a value from here.
    config:
      meta:
        replaced_by: [valuation_date, carrier]
        listed_in: int_loads
        part_of_loads: [income_value]
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, contract_id]}
    columns:
      - *valuation_date
      - *carrier
      - *contract_id
      - name: payment_amount
        data_type: decimal(18, 8)
        description: The payment in force, to all the digits given.
        constraints: [{type: not_null}]
      - *payment_start_date
      - name: months_per_payment
        data_type: integer
        description: Months between payments; zero for a lump sum.
      - name: days_per_payment
        data_type: integer
        description: Days between payments, for a bi-weekly contract.
      - *payout_option
      - name: period_end_date
        data_type: date
        description: The first day after the certain or temporary period.
      - name: increase_rate
        data_type: double
        description: The yearly COLA or CPI increase, as a fraction.
      - name: assumed_interest_rate
        data_type: double
        description: A variable payout's AIR, as an effective annual fraction.
      - name: payout_change_date
        data_type: date
        description: The date of a change that is still to come.
      - name: payout_change_amount
        data_type: decimal(18, 8)
        description: That change in dollars, negative for a decrease.
      - name: payout_change_rate
        data_type: double
        description: That change as a fraction of the payment, negative for a decrease.
      - name: premium
        data_type: decimal(18, 8)
        description: The premium, to all the digits given.
      - name: payments_to_date
        data_type: decimal(18, 8)
        description: The payments made so far as the book gives them; null means estimated.
      - name: deferral_death_benefit
        data_type: varchar
        description: >
          `PREMIUM` or `NONE`, if a death before the first payment ends the contract.
      - *primary_gender
      - name: primary_age_months
        data_type: integer
        description: >
          The primary annuitant's age in months under the age rule; null for nobody or the dead.
      - name: primary_survivor_share
        data_type: double
        description: >
          The share of the payment that continues if the primary annuitant is the survivor.
      - *secondary_gender
      - name: secondary_age_months
        data_type: integer
        description: >
          The secondary annuitant's age in months under the age rule; null for nobody or the dead.
      - name: secondary_survivor_share
        data_type: double
        description: >
          The share of the payment that continues if the secondary annuitant is the survivor.
      - name: increase_type
        data_type: varchar
        description: >
          `COLA`, `CPI` or null.
      - name: primary_birth_date
        data_type: date
        description: The primary annuitant's date of birth.
      - name: primary_death_date
        data_type: date
        description: The primary annuitant's date of death.
      - name: secondary_birth_date
        data_type: date
        description: The secondary annuitant's date of birth.
      - name: secondary_death_date
        data_type: date
        description: The secondary annuitant's date of death.
      - name: months_per_change
        data_type: integer
        description: The months after which the payout change repeats; null if it comes once.

  - name: fct_projected_mortality
    description: >
      The mortality that a run used, as Appendix D prints it: a row per run, gender and age.
    data_tests:
      - unique_key:
          arguments: {columns: [run_id, gender, age]}
    columns:
      - *run_id
      - name: gender
        data_type: varchar
        description: >
          `M` or `F`.
        constraints: [{type: not_null}]
      - name: age
        data_type: integer
        description: The age in whole years.
        constraints: [{type: not_null}]
      - name: base_rate
        data_type: double
        description: The table's yearly death rate.
        constraints: [{type: not_null}]
      - name: improvement_rate
        data_type: double
        description: The yearly improvement, after its strength is applied.
        constraints: [{type: not_null}]
      - name: projected_rate
        data_type: double
        description: The yearly death rate in the valuation year.
        constraints: [{type: not_null}]

  - name: fct_reported_values
    description: >
      The carriers' own figures, whether or not their terms came too: a row per valuation date,
      carrier and contract.
    config:
      meta:
        replaced_by: [valuation_date, carrier]
        listed_in: int_loads
        part_of_loads: [income_value]
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, contract_id]}
    columns:
      - *valuation_date
      - *carrier
      - *contract_id
      - name: reported_value
        data_type: decimal(18, 2)
        description: '{{ doc("reported_value") }}'
        constraints: [{type: not_null}]
      - name: reported_value_date
        data_type: date
        description: The date of that figure, if the carrier gave one.
      - name: reported_actuarial_value
        data_type: decimal(18, 2)
        description: >
          POV's `AV`: a present value on the carrier's own basis.
      - name: reported_commuted_value
        data_type: decimal(18, 2)
        description: >
          POV's `CV`: the commuted value.
      - name: reported_compensation_value
        data_type: decimal(18, 2)
        description: >
          POV's `CMP`: the value on which trail commission is paid.
      - *distributor
      - *advisor_id
      - *household_id
      - *fund_type
      - *own_columns
      - *file_kind
      - *source_file
      - *source_row
      - *run_id
      - *advisor_key
      - *owner_id
      - name: issue_date
        data_type: date
        description: The day on which it was bought, if the carrier gave one.

  - name: load_replacements
    description: >
      What each load took the place of, if anything: a row per valuation date and carrier.
    config:
      meta:
        replaced_by: [valuation_date, carrier]
        listed_in: int_loads
        part_of_loads: [income_value]
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier]}
    columns:
      - *valuation_date
      - *carrier
      - name: contracts_replaced
        data_type: bigint
        description: The valued or received contracts of the load that it replaced.
        constraints: [{type: not_null}]
      - name: contracts_dropped
        data_type: bigint
        description: How many of those are now absent or rejected.
        constraints: [{type: not_null}]
      - *run_id

  - name: fct_corrections
    description: >
      What each correction did to a load: a row per valuation date, correction and row of a file
      that it names. One that names no row has a row of its own.
    config:
      meta:
        replaced_by: [valuation_date, carrier]
        listed_in: int_loads
        part_of_loads: [income_value]
    data_tests:
      - unique_key:
          name: a_correction_is_recorded_once
          arguments:
            columns:
              [valuation_date, carrier, contract_id, column_name, sent_cell, run_id, source_file,
               source_row]
    columns:
      - *valuation_date
      - *carrier
      - *contract_id
      - name: column_name
        data_type: varchar
        description: The input column that it corrects.
        constraints: [{type: not_null}]
      - name: outcome
        data_type: varchar
        description: >
          `applied`; `already_right` if the carrier sent that value; `sent_changed` if the carrier
          no longer sends the correction's `sent_value`; or `not_in_files`.
        constraints: [{type: not_null}]
      - name: sent_cell
        data_type: varchar
        description: The cell as the carrier sent it, after its mapping.
      - name: used_cell
        data_type: varchar
        description: The cell as it was judged and valued.
      - name: reason
        data_type: varchar
        description: The correction's reason.
        constraints: [{type: not_null}]
      - *source_file
      - *source_row
      - *run_id
