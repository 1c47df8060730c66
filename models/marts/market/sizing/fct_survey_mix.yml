models:
  - name: fct_survey_mix
    description: >
      The book's mix beside that of the 2019 CANNEX survey of quotes: a row per valuation date,
      dimension and category. Each dimension holds the whole book.
    config:
      meta: {replaced_by: [valuation_date], listed_in: int_restated_dates, mart_group: sizing}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, dimension, category]}
      - ties_to_income_values:
          name: survey_mix_ties
          arguments:
            mart_group: sizing
            amount: if(dimension = 'primary_age', income_value, 0)
    columns:
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: dimension
        data_type: varchar
        description: >
          `lives`, `guarantee`, `primary_gender`, `primary_age`, `frequency`, `increase`,
          `fund_type` or `state`. The age is at purchase, to within a year, and needs `issue_date`.
        constraints: [{type: not_null}]
      - name: category
        data_type: varchar
        description: The survey's category, or the book's own where the survey has none like it.
        constraints: [{type: not_null}]
      - name: contracts_valued
        data_type: bigint
        description: '{{ doc("contracts_valued") }}'
        constraints: [{type: not_null}]
      - name: income_value
        data_type: decimal(18, 2)
        description: '{{ doc("total_value") }}'
        constraints: [{type: not_null}]
      - name: book_share
        data_type: double
        description: The category's fraction of the book's contracts, leaving out the `unspecified`.
      - name: survey_share
        data_type: double
        description: Its fraction of the survey's quotes.
        constraints: [{type: not_null}]
