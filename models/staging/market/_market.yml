models:
  - name: stg_shocks
    description: A row per restated date and shock, the user's or else the seed's, and one for `none`.

  - name: stg_industry
    description: >
      A row per restated date and carrier of its industry table, and one with no carrier for all
      the others, if the table has them or a total.
