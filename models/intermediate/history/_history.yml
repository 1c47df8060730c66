models:
  - name: int_history__loads
    description: Every load, as the warehouse will hold them once this build is published.

  - name: int_history__values
    description: Likewise the values, for this date and at least its two neighbours.

  - name: int_history__rejections
    description: Likewise the rejected rows.

  - name: int_history__contracts
    description: Each of those values with the terms that it was computed from.

  - name: int_history__bases
    description: A row per run that those values stand on, with its curve and mortality as lists.

  - name: int_restated_books
    description: A row per subject, date and carrier whose rejections this build restates.

  - name: int_restated_dates
    description: >
      This build's date and the next one in the warehouse, each with the date before it. Marts that
      look back one date are rebuilt for both.

unit_tests:
  - name: a_late_month_restates_the_next_one_too
    model: int_restated_dates
    given:
      - {input: ref('int_loads'), rows: [{valuation_date: "2020-02-29"}]}
      - input: ref('int_history__loads')
        rows:
          - {valuation_date: "2020-01-31"}
          - {valuation_date: "2020-02-29", carrier: A}
          - {valuation_date: "2020-02-29", carrier: B}
          - {valuation_date: "2020-03-31"}
          - {valuation_date: "2020-04-30"}
    expect:
      rows:
        - {valuation_date: "2020-02-29", opening_date: "2020-01-31"}
        - {valuation_date: "2020-03-31", opening_date: "2020-02-29"}
