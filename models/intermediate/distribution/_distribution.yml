models:
  - name: int_distributor_names
    description: A row per restated date and spelling of a distributor, with the one that is used.

  - name: int_untouched_carriers
    description: >
      The carriers whose stored positions, events, movements and checks still hold on the restated
      dates, because only other carriers' loads have changed.

  - name: int_holdings
    description: >
      A row per restated date and contract, with its owners: valued, rejected, or unreported because
      its carrier is missing. The valued ones are the positions.
