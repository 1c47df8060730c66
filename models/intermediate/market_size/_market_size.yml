models:
  - name: int_market_size__mix
    description: >
      The forms in which each product is sold, with their shares of its premium: the user's own, or
      else those of the survey.

  - name: int_market_size__sold
    description: Each year's sales in each form, with the monthly payment that one contract bought.

  - name: int_market_size__valued
    description: >
      What is left of those sales on the valuation date: a row per scenario, year of sale, product
      and age. `size-market` works it out, and does not store it.
