models:
  - name: int_history__contracts
    description: Each row of `int_history__values` with the terms that it was computed from.

  - name: int_positions_with_terms
    description: The positions that have terms, with the terms as their loads stored them.
