sources:
  - name: raw
    description: >
      Where the `income-value` command lands a run's inputs, as text, in the database that it
      builds. Plain `dbt build` reads the vars and seeds instead.
    tables:
      - name: contracts
        description: A row per row of the books, in the columns of docs/input.md.
      - name: yield_curves
        description: The curves given with the run, a row per date and tenor.
      - name: cpi_index
        description: The CPI-U index given with the run, a row per month.
      - name: audit_valuations
        description: The audit table given with the run.
      - name: settings
        description: The settings given with the run, as names and values.
      - name: input_files
        description: Each file and seed that the run read, with its hash.
      - name: quotes
        description: The quotes to calibrate to, a row per carrier and scenario.
      - name: methodology_options
        description: Options to compare, in place of the seed of that name.
      - name: survey_premiums
        description: Premiums to compare them with, in place of the seed of that name.
