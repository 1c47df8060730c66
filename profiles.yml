income_value:
  target: local
  outputs:
    local:
      type: duckdb
      path: dev.duckdb
      threads: 1
      plugins:
        - module: income_value.udfs.plugin

    # The `income-value` command's. It builds in a folder of its own, and keeps only the marts.
    command:
      type: duckdb
      path: build.duckdb
      threads: 3
      disable_transactions: true # each model is one statement
      plugins:
        - module: income_value.udfs.plugin
        - module: income_value.warehouse.dbt_plugin
      settings:
        # Only text is compressed: that repays its cost in the marts' scans, and numbers do not.
        # Among the options below, DuckDB would pass this over.
        disabled_compression_methods: alp,alprd,bitpacking,rle,roaring,zstd
      config_options:
        checkpoint_threshold: 1TB # once, at the end, rather than after each model
        fsync_mode: none # a build that a power cut spoils is never published
        # The models put the smaller side of a join on the right. DuckDB, which can take a million
        # stored rows for a few, would swap them and run out of memory.
        # It would also keep a copy of any rows that a query reads twice, which is slower.
        disabled_optimizers: build_side_probe_side,common_subplan
        preserve_insertion_order: false
        memory_limit: "{{ env_var('INCOME_VALUE_BUILD_MEMORY', '2GB') }}"
