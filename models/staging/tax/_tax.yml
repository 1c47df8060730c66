models:
  - name: base_retirement_accounts
    description: The retirement accounts of each restated 31 December, as trimmed text.

  - name: stg_retirement_accounts
    description: Those accounts typed, with each unreadable cell's fault beside it.
