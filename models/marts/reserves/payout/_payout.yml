models:
  - name: fct_payout_reserves
    description: >
      The statutory reserve of each annuitized contract, beside its INCOME VALUE: a row per
      valuation date, carrier and contract.
    config:
      meta: {mart_group: payout-reserves}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, contract_id]}
      - ties_to_income_values:
          name: payout_reserves_tie
          arguments:
            mart_group: payout-reserves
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
        description: The INCOME VALUE.
        constraints: [{type: not_null}]
      - name: statutory_reserve
        data_type: decimal(18, 2)
        description: The same benefits on the statutory table and rate.
      - name: mortality_table
        data_type: varchar
        description: '{{ doc("statutory_table") }}'
      - name: valuation_rate_pct
        data_type: decimal(18, 8)
        description: The rate, effective annual; for a variable payout, its AIR.
      - name: why_no_reserve
        data_type: varchar
        description: What is lacking, where there is no reserve.
      - name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
      - name: rate_source
        data_type: varchar
        description: >
          The first of these to give a rate: `air`, `contract` (the statutory rates), `setting` (one
          rate for all), `bucket` or `formula`.
      - name: rate_bucket
        data_type: varchar
        description: The VM-V bucket, `A` to `D`, of a fixed annuity issued from 2018.
      - name: reference_period_years
        data_type: integer
        description: For that, the years from issue to the last certain payment, or else the first.
      - name: warnings
        data_type: varchar
        description: What the bucket's rate lacks, if anything, with semicolons between.
