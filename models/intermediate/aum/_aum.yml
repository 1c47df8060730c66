models:
  - name: int_owner_totals
    description: >
      A row per restated date and distributor, advisor or household, with its total and what that
      lacks.
