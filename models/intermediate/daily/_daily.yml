models:
  - name: int_revalued_days
    description: A row per day to revalue and load whose terms stand on it. `revalue` lists them.

  - name: int_run__revaluation
    description: The first day's basis, for `runs`.
