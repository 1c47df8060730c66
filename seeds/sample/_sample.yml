# A project that installs this one gets a sample only if it asks for it.
seeds:
  - name: sample_contracts
    description: >
      A synthetic book, which plain `dbt build` values. It is the output of
      `income-value sample --size 200`; no carrier, firm or person in it exists.
    config:
      enabled: >-
        {{ not var('inputs_are_landed')
        and (project_name == 'income_value' or 'sample_' in var('contracts_relation') | string) }}
      tags: valuation
      column_types: {contract_id: varchar, primary_gender: varchar, secondary_gender: varchar}

  - name: survey_mix
    description: >
      Quote counts from the 2019 CANNEX Survey Experience (tables 1 to 4, 6 to 8, 10, 11 and 13),
      by feature and band. Bands are inclusive, and a blank end is open. The joint-life guarantee
      rows add up to two fewer than the survey's total, as printed.
    config:
      enabled: "{{ 'sizing' in var('mart_groups') }}"
      column_types:
        dimension: varchar
        category: varchar
        lowest: double
        highest: double
        single_life_quotes: integer
        joint_life_quotes: integer
        certain_only_quotes: integer

  - name: sample_rmd_benefits
    description: A synthetic RMD book, as `income-value sample --book rmd --size 40` writes it.
    config:
      enabled: >-
        {{ 'rmd' in var('mart_groups')
        and (project_name == 'income_value' or 'sample_' in var('rmd_benefits_relation') | string) }}
      column_types:
        {contract_id: varchar, carrier: varchar, birth_date: varchar, account_value: varchar,
         growth_rate_pct: varchar, discount_rate_pct: varchar, lapse_rate_pct: varchar,
         benefit_base: varchar, benefit_type: varchar, base_reduction: varchar,
         is_return_of_premium: varchar, benefit_share_pct: varchar, cap_pct: varchar,
         fee_rate_pct: varchar, fee_basis: varchar, rollup_rate_pct: varchar,
         payout_ratio_pct: varchar, utilization_pct: varchar, benefit_end_age: varchar,
         annual_withdrawal: varchar, election_rate_pct: varchar}

  - name: stand_in_incidence
    description: >
      NOT A VALUATION TABLE. 0.00127 x 1.1633^(age - 55), fitted to the 2013 paper's results because
      its nursing home table is not public. Only the audit and the sample use it.
    config:
      enabled: "{{ 'reserves' in var('mart_groups') }}"
      column_types:
        {age: integer, incidence_rate: double}

  - name: sample_reference_yields
    description: Invented reference yields for the sample books.
    config:
      enabled: >-
        {{ 'rates' in var('mart_groups')
        and (project_name == 'income_value' or 'sample_' in var('reference_yields_relation') | string) }}
      column_types:
        {year: integer, avg_12m_pct: "decimal(18, 8)", avg_36m_pct: "decimal(18, 8)"}

  - name: sample_deferred_annuities
    description: A synthetic book, as `income-value sample --book reserves --size 40` writes it.
    config:
      enabled: >-
        {{ 'reserves' in var('mart_groups')
        and (project_name == 'income_value' or 'sample_' in var('deferred_annuities_relation') | string) }}
      column_types:
        {contract_id: varchar, carrier: varchar, product_code: varchar, issue_date: varchar,
         birth_date: varchar, gender: varchar, account_value: varchar, benefit_base: varchar,
         annual_income: varchar, income_start_date: varchar}
