models:
  - name: stg_statement_rules
    description: >
      A row per date and distributor with a rule of its own, and one with no distributor for the
      rest.

  - name: stg_fee_schedules
    description: A row per date, distributor and tier.

  - name: stg_other_assets
    description: A row per date, distributor and household.
