models:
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
