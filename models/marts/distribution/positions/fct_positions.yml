models:
  - name: fct_positions
    description: >
      What each contract counts for on a date, and whose it is: a row per valuation date, carrier
      and contract. AUM, movements, statements and fees add this up. The owners are the roster's
      where it names them.
    config:
      meta: {replaced_by: [valuation_date], listed_in: int_restated_dates, mart_group: positions}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, contract_id]}
      - ties_to_income_values:
          name: positions_hold_every_value
          arguments:
            mart_group: positions
            amount: if(value_source = 'carried', 0, computed_value)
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
      - name: distributor
        data_type: varchar
        description: '{{ doc("distributor") }}'
      - name: advisor_id
        data_type: varchar
        description: '{{ doc("advisor_id") }}'
      - name: household_id
        data_type: varchar
        description: '{{ doc("household_id") }}'
      - name: income_value
        data_type: decimal(18, 2)
        description: The value that counts.
        constraints: [{type: not_null}]
      - name: valued_on
        data_type: date
        description: '{{ doc("valued_on") }}'
        constraints: [{type: not_null}]
      - name: value_source
        data_type: varchar
        description: '{{ doc("value_source") }}'
        constraints: [{type: not_null}]
      - name: branch
        data_type: varchar
        description: The roster's branch.
      - name: loaded_on
        data_type: date
        description: >
          The `valuation_date` of its load, for joining to the marts of loads.
        constraints: [{type: not_null}]
      - name: computed_value
        data_type: decimal(18, 2)
        description: Our value in that load, whether or not it counts.
      - name: reported_value
        data_type: decimal(18, 2)
        description: '{{ doc("reported_value") }}'
      - name: own_columns
        data_type: varchar
        description: '{{ doc("own_columns") }}'
      - name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
      - name: advisor_key
        data_type: varchar
        description: '{{ doc("advisor_key") }}'
      - name: owner_id
        data_type: varchar
        description: '{{ doc("owner_id") }}'
