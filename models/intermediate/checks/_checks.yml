models:
  - name: int_checks__loads
    description: >
      A row per load to check, with its thresholds, the carrier's loads before it, and how the
      curve has moved since the last of them.

  - name: int_checks__left_out
    description: >
      The contracts that are not compared with the previous load: either load rejected them, or
      holds only part of their distributor's book.

  - name: int_checks__terms
    description: Exits, and changed terms, against the carrier's previous load.

  - name: int_checks__values
    description: Counts, values and owners against the carrier's previous load.

  - name: int_checks__amounts
    description: A load's amounts against its own premiums and a likely income.

  - name: int_checks__names
    description: Contracts under two carriers, and distributors under two spellings.

  - name: int_checks__delivery
    description: A load's rejections, its date, and what it dropped of the load that it replaced.

  - name: int_load_checks
    description: >
      A row per load and check, with what was observed and what is allowed. Great Expectations'
      `book` suite holds the one to the other.

  - name: int_checks__events
    description: >
      A row per date and contract that has left its carrier's last load as the user's events said
      it would, with its new id if a load of the date has that. The checks come before the
      positions, so they cannot read `fct_contract_events`.
