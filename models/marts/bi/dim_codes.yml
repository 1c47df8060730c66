models:
  - name: dim_codes
    description: >
      The plain name of each code: a row per list and code. Each list also has `unspecified`, for a
      blank. Kept by income-value.
    data_tests:
      - unique_key:
          arguments: {columns: [code_list, code]}
    columns:
      - name: code_list
        data_type: varchar
        description: The list, named as the marts' column is, such as `payout_option` or `status`.
      - name: code
        data_type: varchar
        description: The code, as the marts hold it.
      - name: code_name
        data_type: varchar
        description: Its name in plain words.
