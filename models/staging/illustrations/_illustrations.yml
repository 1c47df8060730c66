models:
  - name: stg_account_balances
    description: >
      A row per account, with the age that the regulation assumes: 67, or the actual age if older.
