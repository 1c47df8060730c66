models:
  - name: fct_value_movements
    description: >
      Why each contract's value moved since the date before: a row per valuation date, carrier and
      contract. The parts add up from the opening value to the closing one. The warehouse's first
      date has no rows.
    config:
      meta: {mart_group: movements, keeps_untouched_carriers: true}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, contract_id]}
      - ties_to_income_values:
          name: closing_values_tie
          arguments:
            mart_group: movements
            to: int_history__positions
            amount: closing_value
            on_dates: opening_date is not null
      - ties_to_income_values:
          name: opening_values_tie
          arguments:
            mart_group: movements
            to: int_history__positions
            amount: opening_value
            date_column: opening_date
    columns:
      - &valuation_date
        name: valuation_date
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
      - name: opening_date
        data_type: date
        description: >
          The date before this one in the warehouse; for a contract that was carried to that date
          and is now valued again, the date of its own last load.
        constraints: [{type: not_null}]
      - name: movement_type
        data_type: varchar
        description: >
          `continuing`, `carried`, `new`, `cancelled` or `exited`; or, where the contract was not
          valued on one of the dates, `rejected`, `no_longer_rejected`, `carrier_missing`,
          `carrier_added`, `left_out` or `returned`.
        constraints: [{type: not_null}]
      - name: distributor
        data_type: varchar
        description: '{{ doc("distributor") }}'
      - name: advisor_id
        data_type: varchar
        description: '{{ doc("advisor_id") }}'
      - name: household_id
        data_type: varchar
        description: '{{ doc("household_id") }}'
      - name: opening_distributor
        data_type: varchar
        description: The distributor on the opening date, which differs after a transfer.
      - name: opening_value
        data_type: decimal(18, 2)
        description: The INCOME VALUE on the opening date.
        constraints: [{type: not_null}]
      - name: new_business
        data_type: decimal(18, 2)
        description: >
          The closing value of a contract that its carrier did not send before, or minus the opening
          value of one that was cancelled.
        constraints: [{type: not_null}]
      - name: payments
        data_type: decimal(18, 2)
        description: >
          Minus the payments due from the opening date up to, but not on, the closing date.
        constraints: [{type: not_null}]
      - name: interest
        data_type: decimal(18, 2)
        description: >
          The gain from each expected benefit being nearer, on the opening curve or at the AIR.
        constraints: [{type: not_null}]
      - name: survivorship
        data_type: decimal(18, 2)
        description: The gain from the annuitants having lived through the period.
        constraints: [{type: not_null}]
      - name: mortality_step
        data_type: decimal(18, 2)
        description: The change from the new year's mortality improvement, or from another table.
        constraints: [{type: not_null}]
      - name: curve_change
        data_type: decimal(18, 2)
        description: >
          The closing value, less the same contract on the opening date's four curve rates.
        constraints: [{type: not_null}]
      - name: deaths_and_exits
        data_type: decimal(18, 2)
        description: >
          The change from deaths reported, or minus the opening value of a contract that has left
          its carrier's book.
        constraints: [{type: not_null}]
      - name: changed_terms
        data_type: decimal(18, 2)
        description: >
          The closing terms' value, less that of the opening terms as they should have moved on. A
          new CPI rate shows here.
        constraints: [{type: not_null}]
      - name: reporting_gaps
        data_type: decimal(18, 2)
        description: >
          Value that appears or vanishes because of a rejection, a carrier's absence, or a file that
          left the contract out.
        constraints: [{type: not_null}]
      - name: unexplained
        data_type: decimal(18, 2)
        description: >
          What the other parts leave over. For a reported value that is whatever our own valuation
          of its terms does not explain: all of its change, if it has none.
        constraints: [{type: not_null}]
      - name: closing_value
        data_type: decimal(18, 2)
        description: The INCOME VALUE on the valuation date.
        constraints: [{type: not_null}]
      - name: opening_advisor_id
        data_type: varchar
        description: Likewise the advisor.
      - name: opening_household_id
        data_type: varchar
        description: Likewise the household.
      - &advisor_key
        name: advisor_key
        data_type: varchar
        description: '{{ doc("advisor_key") }}'

  - name: fct_advisor_movements
    description: >
      Why each advisor's AUM moved: a row per valuation date, distributor and advisor. The opening
      value, the transfers and the parts add up to the closing value. The two values are those of
      `fct_advisor_aum` on the date before and on this one.
    config:
      meta: {mart_group: movements}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, distributor, advisor_id]}
      - holds:
          name: advisor_movements_add_up
          arguments:
            condition: >
              closing_value = opening_value + transfers_in + transfers_out + new_business + payments
              + interest + survivorship + mortality_step + curve_change + deaths_and_exits
              + changed_terms + reporting_gaps + unexplained
    columns:
      - *valuation_date
      - &distributor
        name: distributor
        data_type: varchar
        description: '{{ doc("distributor_or_unassigned") }}'
        constraints: [{type: not_null}]
      - name: advisor_id
        data_type: varchar
        description: '{{ doc("advisor_or_unassigned") }}'
        constraints: [{type: not_null}]
      - &opening_value
        name: opening_value
        data_type: decimal(18, 2)
        description: The AUM on the date before.
        constraints: [{type: not_null}]
      - &transfers_in
        name: transfers_in
        data_type: decimal(18, 2)
        description: The opening value of the contracts that came from another.
        constraints: [{type: not_null}]
      - &transfers_out
        name: transfers_out
        data_type: decimal(18, 2)
        description: Minus that of the contracts that went to another.
        constraints: [{type: not_null}]
      - &new_business
        name: new_business
        data_type: decimal(18, 2)
        description: '{{ doc("movement_part") }}'
        constraints: [{type: not_null}]
      - &payments
        name: payments
        data_type: decimal(18, 2)
        description: '{{ doc("movement_part") }}'
        constraints: [{type: not_null}]
      - &interest
        name: interest
        data_type: decimal(18, 2)
        description: '{{ doc("movement_part") }}'
        constraints: [{type: not_null}]
      - &survivorship
        name: survivorship
        data_type: decimal(18, 2)
        description: '{{ doc("movement_part") }}'
        constraints: [{type: not_null}]
      - &mortality_step
        name: mortality_step
        data_type: decimal(18, 2)
        description: '{{ doc("movement_part") }}'
        constraints: [{type: not_null}]
      - &curve_change
        name: curve_change
        data_type: decimal(18, 2)
        description: '{{ doc("movement_part") }}'
        constraints: [{type: not_null}]
      - &deaths_and_exits
        name: deaths_and_exits
        data_type: decimal(18, 2)
        description: '{{ doc("movement_part") }}'
        constraints: [{type: not_null}]
      - &changed_terms
        name: changed_terms
        data_type: decimal(18, 2)
        description: '{{ doc("movement_part") }}'
        constraints: [{type: not_null}]
      - &reporting_gaps
        name: reporting_gaps
        data_type: decimal(18, 2)
        description: '{{ doc("movement_part") }}'
        constraints: [{type: not_null}]
      - &unexplained
        name: unexplained
        data_type: decimal(18, 2)
        description: '{{ doc("movement_part") }}'
        constraints: [{type: not_null}]
      - &closing_value
        name: closing_value
        data_type: decimal(18, 2)
        description: The AUM on this date.
        constraints: [{type: not_null}]
      - *advisor_key

  - name: fct_household_movements
    description: >
      Why each household's AUM moved: a row per valuation date, distributor and household. The
      opening value, the transfers and the parts add up to the closing value. The two values are
      those of `fct_household_aum` on the date before and on this one.
    config:
      meta: {mart_group: movements}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, distributor, household_id]}
      - holds:
          name: household_movements_add_up
          arguments:
            condition: >
              closing_value = opening_value + transfers_in + transfers_out + new_business + payments
              + interest + survivorship + mortality_step + curve_change + deaths_and_exits
              + changed_terms + reporting_gaps + unexplained
    columns:
      - *valuation_date
      - *distributor
      - name: household_id
        data_type: varchar
        description: '{{ doc("household_or_unassigned") }}'
        constraints: [{type: not_null}]
      - *opening_value
      - *transfers_in
      - *transfers_out
      - *new_business
      - *payments
      - *interest
      - *survivorship
      - *mortality_step
      - *curve_change
      - *deaths_and_exits
      - *changed_terms
      - *reporting_gaps
      - *unexplained
      - *closing_value
