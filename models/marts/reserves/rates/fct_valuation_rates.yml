models:
  - name: fct_valuation_rates
    description: >
      The maximum valuation interest rates that the supplied reference yields give: a row per law,
      year and class of contract.
    config:
      meta: {replaced_by: [law, rate_year, product_class]}
    data_tests:
      - unique_key:
          arguments:
            columns:
              [law, rate_year, product_class, valuation_basis, has_cash_settlement,
               guarantees_future_considerations, plan_type, duration_over_years]
    columns:
      - name: law
        data_type: varchar
        description: >
          `svl` for the enacted Standard Valuation Law, or `1979_proposal`.
        constraints: [{type: not_null}]
      - name: rate_year
        data_type: integer
        description: The year of issue, or of the change in the fund.
        constraints: [{type: not_null}]
      - name: product_class
        data_type: varchar
        description: The kind of contract.
        constraints: [{type: not_null}]
      - name: valuation_basis
        data_type: varchar
        description: >
          `issue_year` or `change_in_fund`.
        constraints: [{type: not_null}]
      - name: has_cash_settlement
        data_type: boolean
        description: Whether the contract has cash settlement options, where that matters.
      - name: guarantees_future_considerations
        data_type: boolean
        description: >
          Whether it guarantees interest on considerations more than a year ahead, where that
          matters.
      - name: plan_type
        data_type: varchar
        description: >
          `A`, `B` or `C`, where that matters.
      - name: duration_over_years
        data_type: integer
        description: The guarantee duration is more than this.
        constraints: [{type: not_null}]
      - name: duration_up_to_years
        data_type: integer
        description: And no more than this.
      - name: weight
        data_type: decimal(18, 2)
        description: The weighting factor.
        constraints: [{type: not_null}]
      - name: reference_rate_pct
        data_type: decimal(18, 8)
        description: The average that the formula takes.
        constraints: [{type: not_null}]
      - name: formula_rate_pct
        data_type: decimal(18, 2)
        description: The formula's result, to the nearest quarter point.
        constraints: [{type: not_null}]
      - name: valuation_rate_pct
        data_type: decimal(18, 2)
        description: >
          The rate in effect. For life insurance it moves only by half a point or more, counting
          from 1980 or else the first year supplied.
        constraints: [{type: not_null}]
      - name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
      - name: warnings
        data_type: varchar
        description: What the rate lacks, if anything.
