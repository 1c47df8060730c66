models:
  - name: int_reconciliation__differences
    description: The contracts of this build's loads that have both a computed and a reported value.

  - name: int_reconciliation__bases
    description: >
      A row per basis on which a differing figure may have been computed: its run's own, an earlier
      day's, or its own day with an earlier curve.

  - name: int_reconciliation__matches
    description: A row per differing contract and way of valuing it that gives the carrier's figure.
