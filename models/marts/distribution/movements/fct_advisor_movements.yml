models:
  - name: fct_advisor_movements
    description: >
      Why each advisor's AUM moved: a row per valuation date, distributor and advisor. The opening
      value, the transfers and the parts add up to the closing value. The two values are those of
      `fct_advisor_aum` on the date before and on this one.
    config:
      meta: {replaced_by: [valuation_date], listed_in: int_restated_dates, mart_group: movements}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, distributor, advisor_id]}
      - holds:
          name: advisor_movements_add_up
          arguments:
            condition: >
              closing_value = opening_value + transfers_in + transfers_out + new_business + payments
              + interest + survivorship + mortality_step + curve_change + deaths_and_exits
              + changed_terms + reporting_gaps + unexplained
    columns:
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: distributor
        data_type: varchar
        description: '{{ doc("distributor_or_unassigned") }}'
        constraints: [{type: not_null}]
      - name: advisor_id
        data_type: varchar
        description: '{{ doc("advisor_or_unassigned") }}'
        constraints: [{type: not_null}]
      - name: opening_value
        data_type: decimal(18, 2)
        description: The AUM on the date before.
        constraints: [{type: not_null}]
      - name: transfers_in
        data_type: decimal(18, 2)
        description: The opening value of the contracts that came from another.
        constraints: [{type: not_null}]
      - name: transfers_out
        data_type: decimal(18, 2)
        description: Minus that of the contracts that went to another.
        constraints: [{type: not_null}]
      - name: new_business
        data_type: decimal(18, 2)
        description: '{{ doc("movement_part") }}'
        constraints: [{type: not_null}]
      - name: payments
        data_type: decimal(18, 2)
        description: '{{ doc("movement_part") }}'
        constraints: [{type: not_null}]
      - name: interest
        data_type: decimal(18, 2)
        description: '{{ doc("movement_part") }}'
        constraints: [{type: not_null}]
      - name: survivorship
        data_type: decimal(18, 2)
        description: '{{ doc("movement_part") }}'
        constraints: [{type: not_null}]
      - name: mortality_step
        data_type: decimal(18, 2)
        description: '{{ doc("movement_part") }}'
        constraints: [{type: not_null}]
      - name: curve_change
        data_type: decimal(18, 2)
        description: '{{ doc("movement_part") }}'
        constraints: [{type: not_null}]
      - name: deaths_and_exits
        data_type: decimal(18, 2)
        description: '{{ doc("movement_part") }}'
        constraints: [{type: not_null}]
      - name: changed_terms
        data_type: decimal(18, 2)
        description: '{{ doc("movement_part") }}'
        constraints: [{type: not_null}]
      - name: reporting_gaps
        data_type: decimal(18, 2)
        description: '{{ doc("movement_part") }}'
        constraints: [{type: not_null}]
      - name: unexplained
        data_type: decimal(18, 2)
        description: '{{ doc("movement_part") }}'
        constraints: [{type: not_null}]
      - name: closing_value
        data_type: decimal(18, 2)
        description: The AUM on this date.
        constraints: [{type: not_null}]
      - name: advisor_key
        data_type: varchar
        description: '{{ doc("advisor_key") }}'
