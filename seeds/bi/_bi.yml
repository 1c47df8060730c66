seeds:
  - name: mart_codes
    description: The plain names of the codes that the marts make, for `dim_codes`.
    config:
      enabled: "{{ 'dimensions' in var('mart_groups') }}"
      column_types: {code_list: varchar, code: varchar, name: varchar}
