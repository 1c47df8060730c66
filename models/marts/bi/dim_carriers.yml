models:
  - name: dim_carriers
    description: >
      A row per carrier that has sent a book of any kind. Kept by income-value.
    data_tests:
      - unique_key:
          arguments: {columns: [carrier]}
    columns:
      - name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
      - name: first_reported_on
        data_type: date
        description: The valuation date of its first book.
      - name: last_reported_on
        data_type: date
        description: That of its latest.
