models:
  - name: int_holdings
    description: >
      A row per restated date and contract: valued, rejected, or unreported because its carrier is
      missing.

  - name: int_movements__paired
    description: >
      A row per restated date and contract, with its opening and closing sides as structs.

  - name: int_households
    description: A row per restated date and household, with its other assets.
