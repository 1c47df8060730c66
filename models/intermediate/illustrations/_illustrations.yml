models:
  - name: int_illustration_bases
    description: >
      The regulation's flat rate and, if there is one for the date, the curve; each with the unisex
      table.

  - name: int_run__illustrations
    description: The illustration's date and count, for `runs`.
