models:
  - name: rejected_contracts
    description: >
      Each input row that could not be valued, with every reason: a row per run, file and row.
      The contract is no key here, since a duplicated or missing id is itself a reason.
    config:
      meta:
        replaced_by: [subject, valuation_date, carrier]
        listed_in: int_restated_books
        part_of_loads: [income_value, rmd, reserves]
    data_tests:
      - holds:
          name: a_rejection_has_a_reason
          arguments:
            condition: reasons != ''
      - unique_key:
          arguments: {columns: [run_id, source_file, source_row]}
          config: {where: source_row is not null}
    columns:
      - name: subject
        data_type: varchar
        description: "The book that the row is from: `income_value`, `rmd` or `reserves`."
        constraints: [{type: not_null}]
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: carrier
        data_type: varchar
        description: '{{ doc("load_carrier") }}'
        constraints: [{type: not_null}]
      - name: contract_id
        data_type: varchar
        description: '{{ doc("contract_id") }}'
      - name: source_file
        data_type: varchar
        description: '{{ doc("source_file") }}'
      - name: source_row
        data_type: bigint
        description: '{{ doc("source_row") }}'
      - name: reasons
        data_type: varchar
        description: Every reason, in plain words, separated by semicolons.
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
      - name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
      - name: file_kind
        data_type: varchar
        description: '{{ doc("file_kind") }}'
      - name: owner_id
        data_type: varchar
        description: '{{ doc("owner_id") }}'
