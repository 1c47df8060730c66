models:
  - name: fct_fee_tiers
    description: >
      The fee schedules in force: a row per valuation date, distributor and tier.
    config:
      meta: {replaced_by: [valuation_date], listed_in: int_restated_dates, mart_group: statements}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, distributor, from_assets]}
    columns:
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
      - name: distributor
        data_type: varchar
        description: The firm; null for the schedule of all others.
      - name: from_assets
        data_type: decimal(18, 2)
        description: Where the tier starts.
      - name: to_assets
        data_type: decimal(18, 2)
        description: Where it ends; null for the last.
      - name: annual_rate_pct
        data_type: decimal(18, 8)
        description: The yearly fee on the assets within it, in percent.
