seeds:
  - name: statement_rules
    description: >
      How each distributor's statements show INCOME VALUE: `hidden`, `separate` or `included`. The
      row with no distributor serves all others, and its disclosure any row that has none.
    config:
      enabled: "{{ 'statements' in var('mart_groups') }}"
      column_types:
        {distributor: varchar, display: varchar, disclosure: varchar}

  - name: fee_schedules
    description: >
      Tiers of yearly advisory fees, each rate applying to the assets from its threshold up to the
      next. These are invented, for the sample's firms. Rows with no distributor would serve all
      others.
    config:
      enabled: "{{ 'statements' in var('mart_groups') }}"
      column_types:
        {distributor: varchar, from_assets: "decimal(18, 2)", annual_rate_pct: "decimal(18, 8)"}

  - name: tax_statuses
    description: >
      What a `fund_type` is for tax, by the first pattern that its words match, in capitals and
      without punctuation. A name that says two things is `unknown`. `tax_form` is the one on which
      its issuer reports its value.
    config:
      enabled: >-
        {{ 'statements' in var('mart_groups') or 'rmd' in var('mart_groups')
        or 'distributions' in var('mart_groups') }}
      column_types:
        {priority: integer, pattern: varchar, is_qualified: boolean, tax_type: varchar, tax_form: varchar}
