models:
  - name: int_contract_segments
    description: A row per load and contract, with its segment in each dimension of the market.

  - name: int_shocked_values
    description: >
      The book revalued: a row per restated date, carrier, distributor and scenario. A scenario is
      a shock, or a bump of `bump_bp` in the rates of the tenors up to `bumped_to_years`.
