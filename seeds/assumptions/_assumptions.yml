seeds:
  - name: mortality_rates
    description: >
      Yearly death rates (qx) by table, gender and age, as the pymort package ships the Society
      of Actuaries' tables. `mortality_tables` gives each one's origin.
    config:
      column_types: {mortality_table: varchar, gender: varchar, age: integer, qx: double}
    data_tests:
      - unique_key:
          arguments: {columns: [mortality_table, gender, age]}

  - name: mortality_tables
    description: Each mortality table's base year, usual improvement scale and origin.
    config:
      column_types:
        {mortality_table: varchar, base_year: integer, usual_scale: varchar, origin: varchar}

  - name: improvement_scales
    description: >
      Yearly mortality improvement at full strength: Scale G (Society of Actuaries tables 909 and
      908; male ages 0-4 from Appendix D of the standard) and G2 (tables 2583 and 2584). A scale
      is zero past its last age.
    config:
      column_types: {improvement_scale: varchar, gender: varchar, age: integer, rate: double}
    data_tests:
      - unique_key:
          arguments: {columns: [improvement_scale, gender, age]}

  - name: improvement_strengths
    description: The share of each scale that applies. The standard halves Scale G for females.
    config:
      column_types: {improvement_scale: varchar, gender: varchar, strength: double}

  - name: yield_curves
    description: >
      Published Income Annuity Yield Curves, a row per date and tenor. That of 2012-02-14, from
      Appendix C of the standard, is the only one that is public. Add your own dates below it.
    config:
      column_types:
        {curve_date: date, tenor_years: integer, treasury_rate_pct: double, spread_pct: double}

  - name: cpi_rates
    description: The 12-month change in CPI-U, by the first day of the month that it measures.
    config:
      column_types: {cpi_month: date, cpi_rate_pct: "decimal(18, 8)", origin: varchar}
