models:
  - name: fct_income_illustrations
    description: >
      The monthly income that an account balance would buy, first paid at once (29 CFR 2520.105-3):
      a row per date, account and basis.
    config:
      meta: {replaced_by: [valuation_date, account_id]}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, account_id, basis]}
      - holds:
          name: a_second_life_never_raises_the_income
          arguments:
            condition: joint_income <= single_life_income
    columns:
      - name: valuation_date
        data_type: date
        description: The last day of the statement period.
        constraints: [{type: not_null}]
      - name: account_id
        data_type: varchar
        description: The participant's account.
        constraints: [{type: not_null}]
      - name: balance
        data_type: decimal(18, 2)
        description: Its balance, as given.
        constraints: [{type: not_null}]
      - name: age
        data_type: integer
        description: 67, or the participant's age if older.
        constraints: [{type: not_null}]
      - name: basis
        data_type: varchar
        description: >
          `regulation` for the 10-year Treasury rate, `curve` for the Income Annuity Yield Curve.
          Both use the supplied section 417(e) table.
        constraints: [{type: not_null}]
      - name: ten_year_rate_pct
        data_type: decimal(18, 8)
        description: The regulation's rate, taken as effective annual.
      - name: curve_date
        data_type: date
        description: '{{ doc("curve_date") }}'
      - name: curve_source
        data_type: varchar
        description: '{{ doc("curve_source") }}'
      - name: certain_years
        data_type: integer
        description: '{{ doc("certain_years") }}'
        constraints: [{type: not_null}]
      - name: single_life_income
        data_type: decimal(18, 2)
        description: The monthly income for one life.
        constraints: [{type: not_null}]
      - name: single_life_certain_income
        data_type: decimal(18, 2)
        description: That income with a period certain.
        constraints: [{type: not_null}]
      - name: single_life_cash_refund_income
        data_type: decimal(18, 2)
        description: >
          That income with a cash refund; null if rates are too low for the balance to buy one.
      - name: single_life_certain_cost_pct
        data_type: double
        description: The percentage of the income that the period certain costs.
        constraints: [{type: not_null}]
      - name: single_life_cash_refund_cost_pct
        data_type: double
        description: The percentage that the cash refund costs.
      - name: joint_income
        data_type: decimal(18, 2)
        description: >
          The monthly income for as long as the participant or a spouse of the same age lives.
        constraints: [{type: not_null}]
      - name: joint_certain_income
        data_type: decimal(18, 2)
        description: That income with a period certain.
        constraints: [{type: not_null}]
      - name: joint_cash_refund_income
        data_type: decimal(18, 2)
        description: >
          That income with a cash refund; null if rates are too low for the balance to buy one.
      - name: joint_certain_cost_pct
        data_type: double
        description: The percentage of the income that the period certain costs.
        constraints: [{type: not_null}]
      - name: joint_cash_refund_cost_pct
        data_type: double
        description: The percentage that the cash refund costs.
      - name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
      - name: death_benefit_note
        data_type: varchar
        description: >
          Words to print with the figures, as CANNEX's 2020 letter to the Department of Labor asks.
      - name: loan_balance
        data_type: decimal(18, 2)
        description: Its loans that are not in default.
      - name: deferred_annuity_value
        data_type: decimal(18, 2)
        description: The part of the balance that is a deferred income annuity.
      - name: illustrated_balance
        data_type: decimal(18, 2)
        description: The balance with those loans and without that annuity. It buys the incomes.
      - name: deferred_annuity_note
        data_type: varchar
        description: That annuity's own disclosure, to print with the figures.
