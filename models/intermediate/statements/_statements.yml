models:
  - name: int_households
    description: A row per restated date and household, with its other assets.
