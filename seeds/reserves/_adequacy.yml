seeds:
  - name: adequacy_contracts
    description: >
      The 1979 memorandum's life insurance and deferred annuities. The `benefit` is paid on `death`,
      as `cash` at maturity, or as `income` after it. Lapses are a share of `adequacy_lapses` where
      one is given, and `lapse_pct` in all other years. A blank tax rate is the non-qualified
      formula. `projection_years` is not printed: it was fitted to the results.
    config:
      enabled: "{{ 'rates' in var('mart_groups') }}"
      column_types:
        {case_id: varchar, benefit: varchar, mortality_table: varchar, issue_age: integer,
         maturity_age: integer, first_premium: double, renewal_premium: double,
         preliminary_term_years: integer, select_lapse_share_pct: double, lapse_pct: double,
         expense_pct: double, tax_pct: double, projection_years: integer}

  - name: adequacy_lapses
    description: >
      LIMRA's 1971-72 lapse rates for permanent insurance in the first ten years, from the five-year
      group that holds each issue age (the third part of Society of Actuaries table 754, as the
      pymort package ships it).
    config:
      enabled: "{{ 'rates' in var('mart_groups') }}"
      column_types:
        {issue_age: integer, policy_year: integer, lapse_rate: double}

  - name: adequacy_results
    description: >
      The results that the memorandum's Appendix II prints for all but immediate annuities, each
      once. `is_audited` marks those that the model reproduces, and that `audit` holds it to.
    config:
      enabled: "{{ 'rates' in var('mart_groups') }}"
      column_types:
        {case_id: varchar, rate_trend: varchar, published_rate_pct: "decimal(18, 8)",
         published_deficiency_pct: "decimal(18, 8)", is_audited: boolean}
