models:
  - name: fct_reconciliation
    description: >
      Why the carrier's figure differs from ours: a row per valuation date, carrier and contract
      that has both. A cause is named only where it reproduces the figure.
    config:
      meta:
        replaced_by: [valuation_date, carrier]
        listed_in: int_loads
        part_of_loads: [income_value]
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, contract_id]}
    columns:
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
        constraints: [{type: not_null}]
      - name: contract_id
        data_type: varchar
        description: '{{ doc("contract_id") }}'
        constraints: [{type: not_null}]
      - name: income_value
        data_type: decimal(18, 2)
        description: Our computed value.
        constraints: [{type: not_null}]
      - name: reported_value
        data_type: decimal(18, 2)
        description: '{{ doc("reported_value") }}'
        constraints: [{type: not_null}]
      - name: difference
        data_type: decimal(18, 2)
        description: The reported value less ours.
        constraints: [{type: not_null}]
      - name: likely_cause
        data_type: varchar
        description: >
          `agrees`, `unexplained`, or a cause that docs/guides/reconciliation.md lists. Causes that are
          needed together are joined by `+`.
        constraints: [{type: not_null}]
      - name: reproduced_on
        data_type: date
        description: >
          For `earlier_date` that date, and for `earlier_curve` the curve's.
      - name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
