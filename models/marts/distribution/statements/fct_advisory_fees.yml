models:
  - name: fct_advisory_fees
    description: >
      Advisory fees on the distributor's tiered schedule: a row per valuation date, distributor and
      household. The fees are null where there is no schedule.
    config:
      meta: {replaced_by: [valuation_date], listed_in: int_restated_dates, mart_group: statements}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, distributor, household_id]}
      - ties_to_income_values:
          name: advisory_fees_tie
          arguments:
            mart_group: statements
            to: int_holdings
    columns:
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: distributor
        data_type: varchar
        description: '{{ doc("distributor_or_unassigned") }}'
        constraints: [{type: not_null}]
      - name: household_id
        data_type: varchar
        description: '{{ doc("statement_household") }}'
        constraints: [{type: not_null}]
      - name: income_value
        data_type: decimal(18, 2)
        description: '{{ doc("total_value") }}'
        constraints: [{type: not_null}]
      - name: other_assets
        data_type: decimal(18, 2)
        description: '{{ doc("other_assets") }}'
      - name: billable_assets
        data_type: decimal(18, 2)
        description: The two together.
        constraints: [{type: not_null}]
      - name: is_complete
        data_type: boolean
        description: '{{ doc("is_complete") }}'
        constraints: [{type: not_null}]
      - name: annual_fee
        data_type: decimal(18, 2)
        description: A year's fee on the billable assets.
      - name: quarterly_fee
        data_type: decimal(18, 2)
        description: A quarter of it.
      - name: annual_fee_on_annuities
        data_type: decimal(18, 2)
        description: The annuities' share of the annual fee, in proportion to their value.
      - name: carried_value
        data_type: decimal(18, 2)
        description: '{{ doc("carried_value") }}'
      - name: oldest_valued_on
        data_type: date
        description: '{{ doc("oldest_valued_on") }}'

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
      - input: ref('int_households')
        rows:
          - {valuation_date: "2020-01-31", distributor: A,
             household_id: small, income_value: 100.50}
          - {valuation_date: "2020-01-31", distributor: A,
             household_id: large, income_value: 750, other_assets: 2250}
          - {valuation_date: "2020-01-31", distributor: B, household_id: other, income_value: 100}
    expect:
      rows:
        - {household_id: small, annual_fee: 1.01, annual_fee_on_annuities: 1.01}
        - {household_id: large, annual_fee: 20, annual_fee_on_annuities: 5}
        - {household_id: other, annual_fee: 2, annual_fee_on_annuities: 2}
