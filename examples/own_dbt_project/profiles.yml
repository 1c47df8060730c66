own_dbt_project:
  target: local
  outputs:
    local:
      type: duckdb
      path: own.duckdb
      plugins:
        - module: income_value.udfs.plugin # from `pip install` of this repository
