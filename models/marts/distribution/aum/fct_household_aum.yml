models:
  - name: fct_household_aum
    description: >
      Annuitized assets under management, with what is missing from them: a row per valuation date,
      distributor and household.
    config:
      meta: {replaced_by: [valuation_date], listed_in: int_restated_dates, mart_group: aum}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, distributor, household_id]}
      - ties_to_income_values:
          name: household_aum_ties
          arguments:
            mart_group: aum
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
        description: '{{ doc("household_or_unassigned") }}'
        constraints: [{type: not_null}]
      - name: income_value
        data_type: decimal(18, 2)
        description: '{{ doc("total_value") }}'
        constraints: [{type: not_null}]
      - name: annual_income
        data_type: decimal(18, 2)
        description: '{{ doc("annual_income") }}'
        constraints: [{type: not_null}]
      - name: contracts_valued
        data_type: bigint
        description: '{{ doc("contracts_valued") }}'
        constraints: [{type: not_null}]
      - name: rows_rejected
        data_type: bigint
        description: '{{ doc("rows_rejected") }}'
        constraints: [{type: not_null}]
      - name: contracts_unreported
        data_type: bigint
        description: '{{ doc("contracts_unreported") }}'
        constraints: [{type: not_null}]
      - name: unreported_value
        data_type: decimal(18, 2)
        description: '{{ doc("unreported_value") }}'
        constraints: [{type: not_null}]
      - name: missing_carriers
        data_type: varchar
        description: '{{ doc("missing_carriers") }}'
      - name: carried_value
        data_type: decimal(18, 2)
        description: '{{ doc("carried_value") }}'
      - name: oldest_valued_on
        data_type: date
        description: '{{ doc("oldest_valued_on") }}'
