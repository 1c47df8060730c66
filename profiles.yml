income_value:
  target: local
  outputs:
    local:
      type: duckdb
      path: "{{ env_var('INCOME_VALUE_DBT_PATH', 'dev.duckdb') }}"
      threads: 1
      plugins:
        - module: income_value.udfs.plugin
