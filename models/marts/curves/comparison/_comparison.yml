models:
  - name: fct_methodology_comparison
    description: >
      Choices of curve and mortality set against survey premiums: a row per option and scenario.
    config:
      meta: {replaced_by: [option_name]}
    data_tests:
      - unique_key:
          arguments: {columns: [option_name, gender, age, certain_years]}
    columns:
      - name: option_name
        data_type: varchar
        description: The option's name.
        constraints: [{type: not_null}]
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: rate_1y_pct
        data_type: double
        description: The 1-year semi-annual spot rate before the spread, in percent.
        constraints: [{type: not_null}]
      - name: rate_5y_pct
        data_type: double
        description: The 5-year semi-annual spot rate before the spread, in percent.
        constraints: [{type: not_null}]
      - name: rate_10y_pct
        data_type: double
        description: The 10-year semi-annual spot rate before the spread, in percent.
        constraints: [{type: not_null}]
      - name: rate_30y_pct
        data_type: double
        description: The 30-year semi-annual spot rate before the spread, in percent.
        constraints: [{type: not_null}]
      - name: spread_pct
        data_type: double
        description: '{{ doc("spread_pct") }}'
        constraints: [{type: not_null}]
      - name: mortality_table
        data_type: varchar
        description: '{{ doc("mortality_table") }}'
        constraints: [{type: not_null}]
      - name: improvement_scale
        data_type: varchar
        description: '{{ doc("improvement_scale") }}'
        constraints: [{type: not_null}]
      - name: male_strength
        data_type: double
        description: The multiple of the scale applied to men; null for the scale's own.
      - name: female_strength
        data_type: double
        description: The multiple of the scale applied to women; null for the scale's own.
      - name: is_unisex
        data_type: boolean
        description: True if both genders take the mean of their death rates.
        constraints: [{type: not_null}]
      - name: gender
        data_type: varchar
        description: '{{ doc("gender") }}'
        constraints: [{type: not_null}]
      - name: age
        data_type: integer
        description: '{{ doc("age") }}'
        constraints: [{type: not_null}]
      - name: certain_years
        data_type: integer
        description: '{{ doc("certain_years") }}'
        constraints: [{type: not_null}]
      - name: income_value
        data_type: decimal(18, 2)
        description: The value of $1,000 a month, first paid at once, under the option.
        constraints: [{type: not_null}]
      - name: survey_premium
        data_type: decimal(18, 2)
        description: The market's average premium for it.
        constraints: [{type: not_null}]
      - name: error_pct
        data_type: double
        description: The value over the premium, less one, in percent.
        constraints: [{type: not_null}]
      - name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
