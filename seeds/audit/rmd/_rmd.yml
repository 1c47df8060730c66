seeds:
  - name: audit_rmd_contracts
    description: >
      The examples of the Society of Actuaries' paper on additional benefits (2005), and R1 and R2
      of 26 CFR 1.401(a)(9)-6(m), as a book. Bases are as they stand after the year's withdrawal.
    config:
      enabled: "{{ 'rmd' in var('mart_groups') }}"
      column_types:
        {contract_id: varchar, birth_date: varchar, account_value: varchar,
         growth_rate_pct: varchar, discount_rate_pct: varchar, lapse_rate_pct: varchar,
         benefit_type: varchar, base_reduction: varchar, timing: varchar, fee_basis: varchar,
         benefit_base: varchar, benefit_end_age: varchar, rollup_rate_pct: varchar,
         fee_rate_pct: varchar, election_rate_pct: varchar, benefit_share_pct: varchar,
         cap_pct: varchar, payout_ratio_pct: varchar, annual_withdrawal: varchar,
         utilization_pct: varchar, year_fraction: varchar}

  - name: audit_rmd_cases
    description: Each example's date and the assumptions that its author used.
    config:
      enabled: "{{ 'rmd' in var('mart_groups') }}"
      column_types:
        {case_id: varchar, valuation_date: date, mortality_age_weight: double,
         divisor_table: varchar, divisor_age_lag: integer}

  - name: audit_rmd_mortality
    description: The blended death rates that the regulation prints for R1 and R2.
    config:
      enabled: "{{ 'rmd' in var('mart_groups') }}"
      column_types:
        {case_id: varchar, age: integer, qx: double}

  - name: audit_rmd_divisors
    description: The table proposed in 2001 and never adopted, which examples F to J use.
    config:
      enabled: "{{ 'rmd' in var('mart_groups') }}"
      column_types:
        {age: integer, divisor: double}

  - name: audit_rmd_figures
    description: >
      The printed figures; a true or false is 1 or 0. Where a spreadsheet slip spoils one (F, H and
      I), the corrected, model-computed figure stands in its place.
    config:
      enabled: "{{ 'rmd' in var('mart_groups') }}"
      column_types:
        {case_id: varchar, measure: varchar, projection_year: integer, expected: "decimal(18, 8)",
         tolerance: "decimal(18, 8)", is_corrected: boolean}
