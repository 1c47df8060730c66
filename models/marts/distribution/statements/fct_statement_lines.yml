models:
  - name: fct_statement_lines
    description: >
      What each household's statement shows as of a date: a row per valuation date, distributor and
      household.
    config:
      meta: {replaced_by: [valuation_date], listed_in: int_restated_dates, mart_group: statements}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, distributor, household_id]}
      - ties_to_income_values:
          name: statement_lines_tie
          arguments:
            mart_group: statements
            to: int_holdings
    columns:
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: distributor
        data_type: varchar
        description: '{{ doc("distributor_or_unassigned") }}'
        constraints: [{type: not_null}]
      - name: household_id
        data_type: varchar
        description: '{{ doc("statement_household") }}'
        constraints: [{type: not_null}]
      - name: display
        data_type: varchar
        description: >
          The distributor's choice: `hidden`, `separate`, or `included` in the total.
        constraints: [{type: not_null}]
      - name: income_value
        data_type: decimal(18, 2)
        description: '{{ doc("total_value") }}'
        constraints: [{type: not_null}]
      - name: shown_value
        data_type: decimal(18, 2)
        description: The INCOME VALUE to print; null where it is hidden.
      - name: annual_income
        data_type: decimal(18, 2)
        description: '{{ doc("annual_income") }}'
        constraints: [{type: not_null}]
      - name: other_assets
        data_type: decimal(18, 2)
        description: '{{ doc("other_assets") }}'
      - name: statement_total
        data_type: decimal(18, 2)
        description: The other assets, plus the INCOME VALUE where it is included.
      - name: disclosure
        data_type: varchar
        description: The words to print with the value.
      - name: is_complete
        data_type: boolean
        description: '{{ doc("is_complete") }}'
        constraints: [{type: not_null}]
      - name: carried_value
        data_type: decimal(18, 2)
        description: '{{ doc("carried_value") }}'
      - name: oldest_valued_on
        data_type: date
        description: '{{ doc("oldest_valued_on") }}'

unit_tests:
  - name: each_distributor_chooses_how_the_value_shows
    model: fct_statement_lines
    config: {enabled: "{{ project_name == 'income_value' }}"}
    overrides: {macros: {is_incremental: false}}
    given:
      - {input: ref('int_restated_dates'), rows: []}
      - input: ref('stg_statement_rules')
        rows:
          - {valuation_date: "2020-01-31", distributor: A, display: hidden, disclosure: Ours}
          - {valuation_date: "2020-01-31", distributor: B, display: included, disclosure: Theirs}
          - {valuation_date: "2020-01-31", distributor: null, display: separate, disclosure: Usual}
      - input: ref('int_households')
        rows:
          - {valuation_date: "2020-01-31", distributor: A, income_value: 10, other_assets: 5}
          - {valuation_date: "2020-01-31", distributor: B, income_value: 10, other_assets: 5}
          - {valuation_date: "2020-01-31", distributor: C, income_value: 10, other_assets: 5}
    expect:
      rows:
        - {distributor: A, shown_value: null, statement_total: 5, disclosure: null}
        - {distributor: B, shown_value: 10, statement_total: 15, disclosure: Theirs}
        - {distributor: C, shown_value: 10, statement_total: 5, disclosure: Usual}
