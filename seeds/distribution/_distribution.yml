seeds:
  - name: statement_rules
    description: >
      How each distributor's statements show INCOME VALUE: `hidden`, `separate` or `included`. The
      row with no distributor serves all others, and its disclosure any row that has none.
    config:
      column_types:
        {distributor: varchar, display: varchar, disclosure: varchar}

  - name: fee_schedules
    description: >
      Tiers of yearly advisory fees, each rate applying to the assets from its threshold up to the
      next. These are invented, for the sample's firms. Rows with no distributor would serve all
      others.
    config:
      column_types:
        {distributor: varchar, from_assets: "decimal(18, 2)", annual_rate_pct: "decimal(18, 8)"}

  - name: tax_statuses
    description: >
      Whether a `fund_type` is qualified, by the first pattern that it matches, in capitals and
      without punctuation.
    config:
      column_types:
        {priority: integer, pattern: varchar, is_qualified: boolean}
