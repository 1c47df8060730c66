models:
  - name: fct_position_gaps
    description: >
      What a date's positions lack, with whose it is: a row per valuation date and rejected row or
      missing contract.
    config:
      meta: {mart_group: positions}
    data_tests:
      - unique_key:
          arguments:
            columns: [valuation_date, carrier, contract_id, run_id, source_file, source_row]
          # Under plain dbt, nothing tells two rejected copies of a contract apart.
          config: {where: "gap != 'rejected' or source_row is not null"}
    columns:
      - &valuation_date
        name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: carrier
        data_type: varchar
        description: The carrier. For an awaited contract, as the roster spells it.
        constraints: [{type: not_null}]
      - name: contract_id
        data_type: varchar
        description: '{{ doc("contract_id") }}'
      - name: gap
        data_type: varchar
        description: >
          `rejected` for a row that could not be valued; `unreported` for a late carrier's contract
          that is not carried forward; `awaited` for a contract in the roster whose carrier has
          never sent a file.
        constraints: [{type: not_null}]
      - &distributor
        name: distributor
        data_type: varchar
        description: '{{ doc("distributor") }}'
      - &advisor_id
        name: advisor_id
        data_type: varchar
        description: '{{ doc("advisor_id") }}'
      - &household_id
        name: household_id
        data_type: varchar
        description: '{{ doc("household_id") }}'
      - name: loaded_on
        data_type: date
        description: The date of the load that had the row.
      - name: reasons
        data_type: varchar
        description: Why the row was rejected.
      - name: source_file
        data_type: varchar
        description: '{{ doc("source_file") }}'
      - name: source_row
        data_type: bigint
        description: '{{ doc("source_row") }}'
      - name: unreported_value
        data_type: decimal(18, 2)
        description: The last value of an unreported contract.
      - &advisor_key
        name: advisor_key
        data_type: varchar
        description: '{{ doc("advisor_key") }}'
      - name: run_id
        data_type: varchar
        description: The run that read the row.

  - name: fct_positions
    description: >
      What each contract counts for on a date, and whose it is: a row per valuation date, carrier
      and contract. AUM, movements, statements and fees add this up. The owners are the roster's
      where it names them.
    config:
      meta: {mart_group: positions, keeps_untouched_carriers: true}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, contract_id]}
      - ties_to_income_values:
          name: positions_hold_every_value
          arguments:
            mart_group: positions
            amount: if(value_source = 'carried', 0, computed_value)
    columns:
      - *valuation_date
      - &carrier
        name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
        constraints: [{type: not_null}]
      - &contract_id
        name: contract_id
        data_type: varchar
        description: '{{ doc("contract_id") }}'
        constraints: [{type: not_null}]
      - *distributor
      - *advisor_id
      - *household_id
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
      - *advisor_key
      - name: owner_id
        data_type: varchar
        description: '{{ doc("owner_id") }}'
      - name: is_billable
        data_type: boolean
        description: '{{ doc("is_billable") }}'

  - name: fct_roster_gaps
    description: >
      Where the roster and the carriers disagree about what exists: a row per valuation date,
      carrier and contract that only one of them has.
    config:
      meta: {mart_group: roster}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, contract_id]}
    columns:
      - *valuation_date
      - *carrier
      - *contract_id
      - name: gap
        data_type: varchar
        description: >
          `no_roster_row` for a position that the roster lacks; `no_contract` for a roster row
          that no carrier has sent, even as a rejected or missing contract.
        constraints: [{type: not_null}]
      - *distributor
      - *advisor_id
      - *household_id
      - name: income_value
        data_type: decimal(18, 2)
        description: The position's value.
      - *advisor_key
