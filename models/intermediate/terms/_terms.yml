models:
  - name: int_history__contracts
    description: Each row of `int_history__values` with the terms that it was computed from.
