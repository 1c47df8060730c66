models:
  - name: dim_advisors
    description: >
      A row per distributor and advisor that any mart names. Join on `advisor_key`. Kept by
      income-value.
    data_tests:
      - unique_key:
          arguments: {columns: [advisor_key]}
    columns:
      - name: advisor_key
        data_type: varchar
        description: '{{ doc("advisor_key") }}'
      - name: distributor
        data_type: varchar
        description: The firm, or `unassigned`.
      - name: advisor_id
        data_type: varchar
        description: The firm's advisor, or `unassigned`.
      - name: branch
        data_type: varchar
        description: The roster's latest branch for the advisor's contracts.
      - name: last_position_on
        data_type: date
        description: >
          The latest date on which the advisor has a position; null if only a carrier or the roster
          names the advisor so.
