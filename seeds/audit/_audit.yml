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
