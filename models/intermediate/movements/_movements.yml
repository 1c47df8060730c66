models:
  - name: int_movements__paired
    description: >
      A row per restated date and contract, with its opening and closing sides as structs.

  - name: int_history__positions
    description: The positions of the restated dates, and of the dates before them.
