seeds:
  - name: audit_rates_1979
    description: Tables A to D of the 1979 ACLI memorandum, as the Academy reprinted it in 2009.
    config:
      enabled: "{{ 'rates' in var('mart_groups') }}"
      column_types:
        {case_id: varchar, product_class: varchar, avg_12m_pct: "decimal(18, 8)",
         avg_36m_pct: "decimal(18, 8)", printed_rate_pct: "decimal(18, 8)"}

  - name: audit_ag33_figures
    description: >
      Tables 1 and 2 of the 2013 paper, less two cells of row 3 that do not match their label.
    config:
      enabled: "{{ 'reserves' in var('mart_groups') }}"
      column_types:
        {source_table: integer, source_row: integer, product_code: varchar,
         waiver_approach: varchar, measure: varchar, duration: integer,
         published_value: "decimal(18, 2)", tolerance: "decimal(18, 2)", rests_on_stand_in: boolean}
