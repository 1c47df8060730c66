models:
  - name: fct_adequacy_comparison
    description: >
      Every result printed for the 1979 interest-adequacy tests beside the model's, whether it is
      reproduced or not. A row per case and printed trend of rates.
    config:
      meta: {replaced_by: [case_id]}
    data_tests:
      - unique_key:
          arguments: {columns: [case_id, rate_trend]}
    columns:
      - name: case_id
        data_type: varchar
        description: A row of the `adequacy_cases` or `adequacy_results` seed.
        constraints: [{type: not_null}]
      - name: rate_trend
        data_type: varchar
        description: The reference rate's, `falling` or `rising`.
        constraints: [{type: not_null}]
      - name: published_rate_pct
        data_type: decimal(18, 8)
        description: The average interest required, as printed.
        constraints: [{type: not_null}]
      - name: computed_rate_pct
        data_type: decimal(18, 8)
        description: The model's valuation rate; null if the case is not modelled.
      - name: difference_pct
        data_type: decimal(18, 8)
        description: Computed less published, in points.
      - name: tolerance_pct
        data_type: decimal(18, 8)
        description: The greatest difference that counts as reproduced, in points.
        constraints: [{type: not_null}]
      - name: outcome
        data_type: varchar
        description: >
          `reproduced` or `not_reproduced`, judged on the rate alone; or `not_modelled`.
        constraints: [{type: not_null}]
      - name: is_audited
        data_type: boolean
        description: True if the case is in `audit_results`, and so must be reproduced.
        constraints: [{type: not_null}]
      - name: fitted_projection_years
        data_type: integer
        description: The period projected, where it was fitted to these results.
      - name: published_deficiency_pct
        data_type: decimal(18, 8)
        description: The average annual interest deficiency, as printed.
        constraints: [{type: not_null}]
      - name: computed_deficiency_pct
        data_type: decimal(18, 8)
        description: The model's. The audit checks it for immediate annuities only.

  - name: fct_interest_adequacy
    description: >
      The 1979 interest-adequacy model: the valuation rate that a contract's assets just earn. A row
      per case and trend of rates. No rising-rate result matches a printed one:
      `fct_adequacy_comparison` says which rows do.
    config:
      meta: {replaced_by: [case_id]}
    data_tests:
      - unique_key:
          arguments: {columns: [case_id, rate_trend]}
    columns:
      - name: case_id
        data_type: varchar
        description: A row of the `adequacy_cases` or `adequacy_contracts` seed.
        constraints: [{type: not_null}]
      - name: rate_trend
        data_type: varchar
        description: >
          `falling` or `rising`, by a quarter point a year for 20 years from 9%.
        constraints: [{type: not_null}]
      - name: weighting_factor
        data_type: double
        description: The rate's excess over 3%, as a fraction of the reference rate's.
        constraints: [{type: not_null}]
      - name: valuation_rate_pct
        data_type: double
        description: The rate at which the first statistic is zero.
        constraints: [{type: not_null}]
      - name: average_excess_pct
        data_type: double
        description: Interest available less interest required, over the summed opening reserves.
        constraints: [{type: not_null}]
      - name: worst_average_excess_pct
        data_type: double
        description: The lowest that this average has been in any year.
        constraints: [{type: not_null}]
      - name: average_deficiency_pct
        data_type: double
        description: The accumulated excess's fall from its peak, over the same reserves.
        constraints: [{type: not_null}]
      - name: worst_average_deficiency_pct
        data_type: double
        description: The highest that this has been in any year.
        constraints: [{type: not_null}]
      - name: fitted_projection_years
        data_type: integer
        description: >
          The period projected, which the memorandum omits and which was fitted to its results. Null
          for an immediate annuity, which runs to the end of its mortality table.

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
