models:
  - name: run_inputs
    description: >
      Every file and seed that a run read: a row per run, role and file. Under plain dbt, the
      contracts model, with a hash and the size of its rows of the run's date.
    data_tests:
      - unique_key:
          arguments: {columns: [run_id, input_role, file_name]}
    columns:
      - name: run_id
        data_type: varchar
        description: '{{ doc("run_id") }}'
        constraints: [{type: not_null}]
      - name: input_role
        data_type: varchar
        description: What the file was for, such as `book`, `curve`, `mapping` or `seed`.
        constraints: [{type: not_null}]
      - name: file_name
        data_type: varchar
        description: The file, as it was named to the command.
        constraints: [{type: not_null}]
      - name: sha256
        data_type: varchar
        description: The SHA-256 of its bytes.
        constraints: [{type: not_null}]
      - name: size_bytes
        data_type: bigint
        description: Its size.
        constraints: [{type: not_null}]
