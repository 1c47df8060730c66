seeds:
  - name: audit_valuations
    description: >
      Appendix E of the standard: 12 single-life monthly annuities, first paid on the curve's date.
    config:
      column_types:
        curve_date: date
        gender: varchar
        age: integer
        certain_years: integer
        monthly_payment: decimal(18, 2)
        income_value: decimal(18, 2)

  - name: audit_methodology
    description: >
      The values that the position paper prints for cases 1 and 2 of its Appendix B. The tolerances
      allow for its date being unknown.
    config:
      enabled: "{{ 'comparison' in var('mart_groups') }}"
      column_types:
        {option_name: varchar, gender: varchar, age: integer, certain_years: integer,
         published_value: "decimal(18, 2)", tolerance_pct: "decimal(18, 8)"}
