seeds:
  - name: valuation_weights
    description: >
      The weighting factors of the enacted Standard Valuation Law (as in Virginia 38.2-3133 and
      -3134), and of the 1979 ACLI proposal. Each rate is the constant plus the weight times the
      reference rate's excess over 3%.
    config:
      enabled: "{{ 'rates' in var('mart_groups') }}"
      column_types:
        {law: varchar, product_class: varchar, valuation_basis: varchar,
         has_cash_settlement: boolean, guarantees_future_considerations: boolean,
         plan_type: varchar, duration_over_years: integer, duration_up_to_years: integer,
         constant_pct: "decimal(18, 2)", weight: "decimal(18, 2)", is_split_at_9_pct: boolean,
         takes_lesser_average: boolean, years_lagged: integer}

  - name: statutory_tables
    description: >
      The mortality table for individual annuities by issue date. States adopted each table at
      different dates, so check these. A scale makes the table generational.
    config:
      enabled: "{{ 'rates' in var('mart_groups') }}"
      column_types:
        {issued_from: date, mortality_table: varchar, improvement_scale: varchar}

  - name: valuation_buckets
    description: >
      The bucket of an income annuity issued from 2018, by age at issue and reference period. From
      Tables 1.C-1 and 1.C-2 of the NAIC's July 2023 draft of VM-V. A blank end is open.
    config:
      enabled: "{{ 'payout-reserves' in var('mart_groups') }}"
      column_types:
        {is_life_contingent: boolean, from_age: integer, to_age: integer,
         from_period_years: integer, to_period_years: integer, bucket: varchar}

  - name: products
    description: >
      Deferred annuity products. These two are the sample contract of the Academy's Non-Elective
      Incidence Reserve Proposal (2013), with and without its income benefit.
    config:
      enabled: "{{ 'reserves' in var('mart_groups') }}"
      full_refresh: true # an earlier release's table has fewer columns
      column_types:
        {product_code: varchar, credited_rate_pct: "decimal(18, 8)", guarantee_years: integer,
         has_market_value_adjustment: boolean, free_withdrawal_pct: "decimal(18, 8)",
         rollup_rate_pct: "decimal(18, 8)", rollup_years: integer,
         rider_charge_pct: "decimal(18, 8)", minimum_rate_pct: "decimal(18, 8)",
         adds_single_premium_weight: boolean, annuity_certain_years: integer,
         guarantees_current_purchase_rates: boolean, rollup_interest: varchar,
         base_bonus_pct: "decimal(18, 8)", base_bonus_year: integer,
         death_benefit_rollup_pct: "decimal(18, 8)", death_benefit_rollup_years: integer}

  - name: product_schedules
    description: >
      Each product's `surrender_charge` by contract year and `payout` rate by age. A rate holds
      until the next row's. Others may have `joint_payout`, `life_annuity` and `certain_annuity`.
    config:
      enabled: "{{ 'reserves' in var('mart_groups') }}"
      column_types:
        {product_code: varchar, schedule: varchar, from_year_or_age: integer,
         rate_pct: "decimal(18, 8)"}

  - name: adequacy_investments
    description: >
      The 1979 memorandum's investments: the percentage `outstanding` at the start of each year, and
      that `not_prepaid` after each fall in the reference rate, in points.
    config:
      enabled: "{{ 'rates' in var('mart_groups') }}"
      column_types:
        {schedule: varchar, year_or_fall: double, share_pct: double}

  - name: adequacy_mortality
    description: >
      Male rates of the 1971 IAM and GAM and the 1980 CSO (Society of Actuaries tables 820, 818 and
      42, as the pymort package ships them).
    config:
      enabled: "{{ 'rates' in var('mart_groups') }}"
      column_types:
        {mortality_table: varchar, age: integer, qx: double}

  - name: adequacy_cases
    description: >
      The memorandum's immediate annuities, with its results for falling rates. A blank tax rate is
      the non-qualified formula.
    config:
      enabled: "{{ 'rates' in var('mart_groups') }}"
      column_types:
        {case_id: varchar, mortality_table: varchar, issue_age: integer, expense_pct: double,
         tax_pct: double, published_rate_pct: "decimal(18, 8)", published_weight: "decimal(18, 8)",
         published_deficiency_pct: "decimal(18, 8)"}
