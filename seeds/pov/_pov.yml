seeds:
  - name: pov_codes
    description: >
      The POV code lists of the standard's Appendix A, with gender, increase type, deferral
      death benefit, and the Postal Service's codes for states.
      A file may give a code, its name, or one of `other_names`.
    config:
      column_types: {code_list: varchar, code: varchar, name: varchar, other_names: varchar}

  - name: payment_frequencies
    description: >
      The frequency codes that are a schedule, with the months or days between payments. Zero
      months pays once.
    config:
      column_types: {frequency: varchar, months_per_payment: integer, days_per_payment: integer}

  - name: pov_layout
    description: >
      Where each field of a DTCC Positions and Values record lies, counting from 1. The positions
      are those on which two public parsers agree; DTCC has not certified them. `constant` is
      what `income-value export` writes in a field that the warehouse does not know.
    config:
      enabled: "{{ project_name == 'income_value' }}"
      column_types:
        {record: varchar, field: varchar, first_position: integer, last_position: integer,
         implied_decimals: integer, constant: varchar}
