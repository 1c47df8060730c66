models:
  - name: int_sources
    description: >
      A row per restated date and load that stands for a carrier on it: its own, or else its last.
      `is_counted` is false where that is too old to carry forward.

  - name: int_firm_names
    description: A row per restated date and spelling of a distributor, with the one that is used.

  - name: int_holdings
    description: >
      A row per restated date and contract, with its owners: valued, rejected, or unreported because
      its carrier is missing. The valued ones are the positions.
