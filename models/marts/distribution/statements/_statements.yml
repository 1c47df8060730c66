models:
  - name: fct_advisory_fees
    description: >
      Advisory fees on the distributor's tiered schedule: a row per valuation date, distributor and
      household. The fees are null where there is no schedule.
    config:
      meta: {mart_group: statements}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, distributor, household_id]}
      - ties_to_income_values:
          name: advisory_fees_tie
          arguments:
            mart_group: statements
            to: int_holdings
    columns:
      - &valuation_date
        name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - &distributor
        name: distributor
        data_type: varchar
        description: '{{ doc("distributor_or_unassigned") }}'
        constraints: [{type: not_null}]
      - &household_id
        name: household_id
        data_type: varchar
        description: '{{ doc("statement_household") }}'
        constraints: [{type: not_null}]
      - &income_value
        name: income_value
        data_type: decimal(18, 2)
        description: '{{ doc("total_value") }}'
        constraints: [{type: not_null}]
      - &other_assets
        name: other_assets
        data_type: decimal(18, 2)
        description: '{{ doc("other_assets") }}'
      - name: billable_assets
        data_type: decimal(18, 2)
        description: The two together, less the contracts that the roster leaves out of billing.
        constraints: [{type: not_null}]
      - &is_complete
        name: is_complete
        data_type: boolean
        description: '{{ doc("is_complete") }}'
        constraints: [{type: not_null}]
      - name: annual_fee
        data_type: decimal(18, 2)
        description: A year's fee on the billable assets, on the schedule in effect on the date.
      - name: quarterly_fee
        data_type: decimal(18, 2)
        description: A quarter of it.
      - name: annual_fee_on_annuities
        data_type: decimal(18, 2)
        description: The annuities' share of the annual fee, in proportion to their value.
      - &carried_value
        name: carried_value
        data_type: decimal(18, 2)
        description: '{{ doc("carried_value") }}'
      - &oldest_valued_on
        name: oldest_valued_on
        data_type: date
        description: '{{ doc("oldest_valued_on") }}'

  - name: fct_contract_measures
    description: >
      The position paper's five measures side by side: a row per valuation date, carrier and
      contract.
    config:
      meta: {mart_group: statements}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, contract_id]}
      - ties_to_income_values:
          name: contract_measures_tie
          arguments:
            mart_group: statements
            to: int_holdings
            among: computed_value is not null
    columns:
      - *valuation_date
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
      - name: household_id
        data_type: varchar
        description: '{{ doc("household_id") }}'
      - name: income_value
        data_type: decimal(18, 2)
        description: The fair value.
        constraints: [{type: not_null}]
      - name: premium
        data_type: decimal(18, 2)
        description: The premium, if the book gives it.
      - name: commuted_value
        data_type: decimal(18, 2)
        description: >
          The carrier's own figure, if it reports one. Otherwise the guaranteed payments, discounted
          at the commutation rate, though the contract may not allow them to be taken.
        constraints: [{type: not_null}]
      - name: commutation_rate_pct
        data_type: decimal(18, 8)
        description: The stated rate, effective annual; for a variable payout, its AIR.
        constraints: [{type: not_null}]
      - name: death_benefit
        data_type: decimal(18, 2)
        description: >
          What beneficiaries would receive in all if every annuitant died on the date: the refund,
          the premium, or the guaranteed payments undiscounted.
        constraints: [{type: not_null}]
      - name: payments_to_date
        data_type: decimal(18, 2)
        description: The payments dated before the valuation date.
        constraints: [{type: not_null}]
      - name: is_payments_to_date_estimated
        data_type: boolean
        description: True if the book did not give them.
        constraints: [{type: not_null}]
      - &value_source
        name: value_source
        data_type: varchar
        description: '{{ doc("value_source") }}'
      - &valued_on
        name: valued_on
        data_type: date
        description: '{{ doc("valued_on") }}'
      - name: is_commuted_value_reported
        data_type: boolean
        description: True where `commuted_value` is the carrier's, and the rate was not used.

  - name: fct_fee_tiers
    description: >
      The fee schedules that a date was given: a row per valuation date, schedule and tier.
    config:
      meta: {mart_group: statements}
    data_tests:
      - unique_key:
          arguments:
            columns: [valuation_date, distributor, household_id, effective_date, from_assets]
    columns:
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
      - name: distributor
        data_type: varchar
        description: The distributor; null for the schedule of all others.
      - name: from_assets
        data_type: decimal(18, 2)
        description: Where the tier starts.
      - name: to_assets
        data_type: decimal(18, 2)
        description: Where it ends; null for the last.
      - name: annual_rate_pct
        data_type: decimal(18, 8)
        description: The yearly fee on the assets within it, in percent.
      - name: household_id
        data_type: varchar
        description: The household whose own schedule it is, in place of its distributor's.
      - name: effective_date
        data_type: date
        description: The day from which the schedule holds; null if it always has.

  - name: fct_other_assets
    description: >
      The other assets that a date was given: a row per valuation date, distributor and household,
      whether or not that still has an annuity.
    config:
      meta: {mart_group: statements}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, distributor, household_id]}
    columns:
      - *valuation_date
      - name: distributor
        data_type: varchar
        description: '{{ doc("distributor_or_unassigned") }}'
      - name: household_id
        data_type: varchar
        description: '{{ doc("household_id") }}'
      - *other_assets

  - name: fct_statement_contracts
    description: >
      The contracts of each household's statement and invoice, with or without a value: a row per
      valuation date, household, carrier and contract.
    config:
      meta: {mart_group: statements}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, contract_id]}
          config: {where: standing = 'valued'}
      - ties_to_income_values:
          name: statement_contracts_tie
          arguments:
            mart_group: statements
            to: int_holdings
    columns:
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
      - name: distributor
        data_type: varchar
        description: '{{ doc("distributor_or_unassigned") }}'
      - name: household_id
        data_type: varchar
        description: '{{ doc("statement_household") }}'
      - name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
      - name: contract_id
        data_type: varchar
        description: '{{ doc("contract_id") }}'
      - name: advisor_id
        data_type: varchar
        description: The advisor, or `unassigned`.
      - name: advisor_key
        data_type: varchar
        description: '{{ doc("advisor_key") }}'
      - name: standing
        data_type: varchar
        description: >
          `valued`; or `rejected` or `unreported`, which have no value.
      - name: income_value
        data_type: decimal(18, 2)
        description: The value that counts.
      - name: annual_income
        data_type: decimal(18, 2)
        description: A year of the income being paid.
      - *value_source
      - *valued_on
      - name: loaded_on
        data_type: date
        description: The `valuation_date` of its load, for joining to the marts of loads.
      - name: next_payment_date
        data_type: date
        description: >
          The first payment on or after the valuation date; null if none is left, or there are no
          terms.
      - name: next_payment_amount
        data_type: decimal(18, 2)
        description: Its amount before any tax, if whoever is alive stays so.
      - name: issue_date
        data_type: date
        description: The day on which it was bought, if the carrier gave one.
      - name: is_billable
        data_type: boolean
        description: '{{ doc("is_billable") }}'

  - name: fct_statement_lines
    description: >
      What each household's statement shows as of a date: a row per valuation date, distributor and
      household.
    config:
      meta: {mart_group: statements}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, distributor, household_id]}
      - ties_to_income_values:
          name: statement_lines_tie
          arguments:
            mart_group: statements
            to: int_holdings
    columns:
      - *valuation_date
      - *distributor
      - *household_id
      - name: display
        data_type: varchar
        description: >
          The distributor's choice: `hidden`, `separate`, or `included` in the total.
        constraints: [{type: not_null}]
      - *income_value
      - name: shown_value
        data_type: decimal(18, 2)
        description: The INCOME VALUE to print; null where it is hidden.
      - name: annual_income
        data_type: decimal(18, 2)
        description: '{{ doc("annual_income") }}'
        constraints: [{type: not_null}]
      - *other_assets
      - name: statement_total
        data_type: decimal(18, 2)
        description: The other assets, plus the INCOME VALUE where it is included.
      - name: disclosure
        data_type: varchar
        description: The words to print with the value.
      - *is_complete
      - *carried_value
      - *oldest_valued_on

  - name: fct_year_end_values
    description: >
      The fair market value of qualified contracts on 31 December: a row per year, carrier and
      contract.
    config:
      meta: {mart_group: statements}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, contract_id]}
    columns:
      - *valuation_date
      - name: tax_year
        data_type: integer
        description: The year that ends on that date.
        constraints: [{type: not_null}]
      - *carrier
      - *contract_id
      - name: distributor
        data_type: varchar
        description: '{{ doc("distributor") }}'
      - name: household_id
        data_type: varchar
        description: '{{ doc("household_id") }}'
      - name: fund_type
        data_type: varchar
        description: The tax status as the book gives it.
      - name: tax_status
        data_type: varchar
        description: >
          `qualified`, or `unknown` where the `tax_statuses` seed does not recognise the fund type.
        constraints: [{type: not_null}]
      - name: fair_market_value
        data_type: decimal(18, 2)
        description: The INCOME VALUE.
        constraints: [{type: not_null}]
      - name: is_standard_basis
        data_type: boolean
        description: '{{ doc("is_standard_basis") }}'
        constraints: [{type: not_null}]
      - *value_source
      - *valued_on
      - name: tax_type
        data_type: varchar
        description: '{{ doc("tax_type") }}'

unit_tests:
  - name: each_rate_applies_within_its_tier
    model: fct_advisory_fees
    config: {enabled: "{{ project_name == 'income_value' }}"}
    overrides: {macros: {is_incremental: false}}
    given:
      - {input: ref('int_restated_dates'), rows: []}
      - input: ref('stg_fee_schedules')
        rows:
          - {valuation_date: "2020-01-31", distributor: A,
             from_assets: 0, to_assets: 1000, annual_rate_pct: 1}
          - {valuation_date: "2020-01-31", distributor: A, from_assets: 1000, annual_rate_pct: 0.5}
          - {valuation_date: "2020-01-31", distributor: null, from_assets: 0, annual_rate_pct: 2}
          - {valuation_date: "2020-01-31", distributor: A, household_id: own,
             from_assets: 0, annual_rate_pct: 0.3}
          - {valuation_date: "2020-01-31", distributor: A, effective_date: "2020-02-01",
             from_assets: 0, annual_rate_pct: 4}
      - input: ref('int_households')
        rows:
          - {valuation_date: "2020-01-31", distributor: A,
             household_id: small, billable_value: 100.50}
          - {valuation_date: "2020-01-31", distributor: A,
             household_id: large, billable_value: 750, other_assets: 2250}
          - {valuation_date: "2020-01-31", distributor: B, household_id: other, billable_value: 100}
          - {valuation_date: "2020-01-31", distributor: A, household_id: own, billable_value: 100}
    expect:
      rows:
        - {household_id: small, annual_fee: 1.01, annual_fee_on_annuities: 1.01}
        - {household_id: large, annual_fee: 20, annual_fee_on_annuities: 5}
        - {household_id: other, annual_fee: 2, annual_fee_on_annuities: 2}
        - {household_id: own, annual_fee: 0.3, annual_fee_on_annuities: 0.3}

  - name: each_distributor_chooses_how_the_value_shows
    model: fct_statement_lines
    config: {enabled: "{{ project_name == 'income_value' }}"}
    overrides: {macros: {is_incremental: false}}
    given:
      - {input: ref('int_restated_dates'), rows: []}
      - input: ref('stg_statement_rules')
        rows:
          - {valuation_date: "2020-01-31", distributor: A, display: hidden, disclosure: Ours}
          - {valuation_date: "2020-01-31", distributor: B, display: included, disclosure: Theirs}
          - {valuation_date: "2020-01-31", distributor: null, display: separate, disclosure: Usual}
      - input: ref('int_households')
        rows:
          - {valuation_date: "2020-01-31", distributor: A, income_value: 10, other_assets: 5}
          - {valuation_date: "2020-01-31", distributor: B, income_value: 10, other_assets: 5}
          - {valuation_date: "2020-01-31", distributor: C, income_value: 10, other_assets: 5}
    expect:
      rows:
        - {distributor: A, shown_value: null, statement_total: 5, disclosure: null}
        - {distributor: B, shown_value: 10, statement_total: 15, disclosure: Theirs}
        - {distributor: C, shown_value: 10, statement_total: 5, disclosure: Usual}
