models:
  - name: int_audit_results
    description: A row per audit case, with the published and the computed figure.
