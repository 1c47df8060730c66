models:
  - name: load_checks
    description: >
      Each load held against its carrier's previous one and against itself: a row per valuation
      date, carrier and check. A check that has nothing to compare has no row.
    config:
      meta: {mart_group: checks}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, check_name]}
    columns:
      - &valuation_date
        name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - &carrier
        name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
        constraints: [{type: not_null}]
      - &check_name
        name: check_name
        data_type: varchar
        description: The check. docs/reference/checks.md describes each.
        constraints: [{type: not_null}]
      - name: passed
        data_type: boolean
        description: False if the load is in doubt, whether or not the doubt was accepted.
        constraints: [{type: not_null}]
      - name: message
        data_type: varchar
        description: The figures that were compared and, for a doubt, its likely cause.
        constraints: [{type: not_null}]
      - &run_id
        name: run_id
        data_type: varchar
        description: The run that made the load, as in `carrier_loads`.
        constraints: [{type: not_null}]

  - name: doubted_contracts
    description: >
      The contracts that put a load in doubt: a row per valuation date, carrier, failed check and
      contract.
    config:
      meta: {mart_group: checks}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, check_name, contract_id]}
    columns:
      - *valuation_date
      - *carrier
      - *check_name
      - name: contract_id
        data_type: varchar
        description: '{{ doc("contract_id") }}'
        constraints: [{type: not_null}]
      - *run_id
