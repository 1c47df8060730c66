models:
  - name: base_rmd_benefits
    description: The RMD book and the published examples as one table of trimmed text.

  - name: stg_rmd_codes
    description: A row per code list and accepted spelling.

  - name: stg_rmd_benefits
    description: >
      `base_rmd_benefits` typed, with a `_fault` column beside each typed one.
