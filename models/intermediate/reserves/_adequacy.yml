models:
  - name: int_adequacy_contracts
    description: A row per case of the 1979 adequacy tests, with its terms as the model takes them.
