seeds:
  - name: sample_contracts
    description: >
      A synthetic book, which plain `dbt build` values. It is the output of
      `income-value sample --size 200`; no carrier, firm or person in it exists.
    config:
      column_types: {contract_id: varchar, primary_gender: varchar, secondary_gender: varchar}

  - name: survey_mix
    description: >
      Quote counts from the 2019 CANNEX Survey Experience (tables 1 to 4, 6 to 8, 10, 11 and 13),
      by feature and band. Bands are inclusive, and a blank end is open. The joint-life guarantee
      rows add up to two fewer than the survey's total, as printed.
    config:
      column_types:
        dimension: varchar
        category: varchar
        lowest: double
        highest: double
        single_life_quotes: integer
        joint_life_quotes: integer
        certain_only_quotes: integer
