models:
  - name: int_tax__accounts
    description: Each retirement account, with its reasons to be rejected.

  - name: int_tax__owners
    description: A row per year end and owner of those accounts.

  - name: int_tax__annuities
    description: >
      The income annuities of each restated year end, valued or not, with next year's payments.

  - name: int_tax__deferred_annuities
    description: The contracts of its RMD loads, valued or not, with the roster's owners.

  - name: int_tax__contracts
    description: Both kinds, each with its tax type and what must be said of it.

  - name: int_tax__items
    description: Each account, and each contract that has an owner, with how it counts.

  - name: int_tax__groups
    description: A row per year end, owner and group of accounts, with its divisor.
