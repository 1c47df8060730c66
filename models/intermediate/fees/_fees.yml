models:
  - name: int_month_ends
    description: A row per month-end that has values, with the valuation date that stands for it.

  - name: int_fees__bills
    description: >
      A row per billed period and distributor, with its options, and the period before if that was
      paid in advance and is to be settled.

  - name: int_fees__charges
    description: >
      The parts of each bill, with the period whose values and the schedules that each uses: its
      `own` period, and to settle the one before, what was `prepaid` and what was `held`.

  - name: int_fees__dates
    description: The month-ends of each period whose values are billed, from the one before it.

  - name: int_fees__holdings
    description: Each contract on each of those month-ends, as today's events have it.

  - name: int_fees__tenures
    description: >
      A row per such period and run of days for which a contract had one household and one advisor,
      with the values that it may be billed on. A row with no carrier is the other assets.

  - name: int_fees__spans
    description: The days and the value that each charge counts for each contract.

  - name: int_fees__rates
    description: >
      A row per charge, household and run of days under one schedule, with the blend of its tiers.

  - name: int_fees__lines
    description: Each bill's lines before they are rounded, with those that no schedule covers.

  - name: int_fees__held
    description: A row per bill, household and reason why it cannot be billed yet.

  - name: int_fees__unscheduled
    description: A row per bill and contract that is not billed, since no schedule covers it.
