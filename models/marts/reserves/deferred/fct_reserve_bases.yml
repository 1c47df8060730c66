models:
  - name: fct_reserve_bases
    description: >
      The schedules and tables that each reserve run used: a row per run, product and mortality
      table.
    data_tests:
      - unique_key:
          arguments: {columns: [run_id, product_code, mortality_table]}
    columns:
      - name: product_code
        data_type: varchar
        description: '{{ doc("product_code") }}'
        constraints: [{type: not_null}]
      - name: mortality_table
        data_type: varchar
        description: '{{ doc("statutory_table") }}'
        constraints: [{type: not_null}]
      - name: rate_tables
        data_type: >-
          struct(male_mortality double[], female_mortality double[], male_improvement double[],
          female_improvement double[], male_incidence double[], female_incidence double[],
          surrender_charges double[], payout_rates double[])
        description: Lists from age 0 or year 0, as the `reserve_basis` UDF takes them.
        constraints: [{type: not_null}]
      - name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
      - name: purchase_rates
        data_type: struct(life_annuity_rates double[], certain_annuity_rates double[])
        description: The rest of what it takes. Blank in the runs of earlier releases.
