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
