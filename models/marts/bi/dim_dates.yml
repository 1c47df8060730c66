models:
  - name: dim_dates
    description: >
      A row per day of the years that the warehouse has values in. Kept by income-value.
    data_tests:
      - unique_key:
          arguments: {columns: [date_day]}
    columns:
      - name: date_day
        data_type: date
        description: The day, for joining to a mart's `valuation_date`.
      - name: calendar_year
        data_type: integer
        description: Its year.
      - name: calendar_quarter
        data_type: varchar
        description: Its quarter, as 2025 Q4.
      - name: calendar_month
        data_type: varchar
        description: Its month, as 2025-12.
      - name: is_month_end
        data_type: boolean
        description: True on the last day of a month.
      - name: has_positions
        data_type: boolean
        description: True if a carrier has sent a book of income annuities for it.
      - name: is_latest
        data_type: boolean
        description: True on the latest such day.
