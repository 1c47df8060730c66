models:
  - name: int_valuation_rates
    description: Every valuation rate that each set of reference yields gives.

  - name: int_statutory_tables
    description: The statutory mortality by issue date, as lists of death and improvement rates.

  - name: int_reserves__bases
    description: A row per product and mortality table, with all that `reserve_basis` takes.

  - name: int_reserves__contracts
    description: Each input row with its reasons to be rejected, and its terms.

  - name: int_reserves__valuable
    description: The rows that can be valued, each with its basis handle.

  - name: int_reserves__load_parts
    description: The book's counts by file and carrier.

  - name: int_reserves__loads
    description: A row per date and carrier that this build restates.

  - name: int_payout_reserves__buckets
    description: The VM-V bucket of each fixed income annuity issued from 2018.

  - name: int_rejections__reserves
    description: The book's rejected rows, for `rejected_contracts`.

  - name: int_run__reserves
    description: The book's counts, for `runs`.

  - name: int_audit__ag33
    description: The 2013 paper's tables, printed and computed.
    data_tests: [matches_published_figures]

  - name: int_audit__rates_1979
    description: The 1979 memorandum's rates, printed and computed.
    data_tests: [matches_published_figures]

  - name: int_audit__adequacy
    description: The memorandum's adequacy tests that reproduce, printed and computed.
    data_tests: [matches_published_figures]
