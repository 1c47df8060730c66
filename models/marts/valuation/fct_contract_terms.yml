models:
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
      - name: payment_amount
        data_type: decimal(18, 8)
        description: The payment in force, to all the digits given.
        constraints: [{type: not_null}]
      - name: payment_start_date
        data_type: date
        description: '{{ doc("payment_start_date") }}'
        constraints: [{type: not_null}]
      - name: months_per_payment
        data_type: integer
        description: Months between payments; zero for a lump sum.
      - name: days_per_payment
        data_type: integer
        description: Days between payments, for a bi-weekly contract.
      - name: payout_option
        data_type: varchar
        description: '{{ doc("payout_option") }}'
        constraints: [{type: not_null}]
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
      - name: primary_gender
        data_type: varchar
        description: '{{ doc("primary_gender") }}'
      - name: primary_age_months
        data_type: integer
        description: >
          The primary annuitant's age in months under the age rule; null for nobody or the dead.
      - name: primary_survivor_share
        data_type: double
        description: >
          The share of the payment that continues if the primary annuitant is the survivor.
      - name: secondary_gender
        data_type: varchar
        description: '{{ doc("secondary_gender") }}'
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
