models:
  - name: base_deferred_annuities
    description: The book of deferred annuities and the paper's sample contract, as trimmed text.

  - name: stg_deferred_annuities
    description: >
      `base_deferred_annuities` typed, with a `_fault` column beside each typed one.

  - name: stg_products
    description: The book's products, and the audit's.

  - name: stg_product_schedules
    description: Their surrender charges and payout rates.

  - name: stg_incidence_rates
    description: >
      Waiver incidence by age: the user's for the book, and the stand-in for the audit.

  - name: stg_reference_yields
    description: >
      The 12-month and 36-month averages to each 30 June, for the book and for each audit case.
