models:
  - name: int_movements__paired
    description: >
      A row per restated date and contract, with its opening and closing sides as structs.

  - name: int_movements__itemised
    description: Each of those pairs, with the parts that its change in value is made of.

  - name: int_movements__by_owner
    description: A row per restated date and advisor or household, with its contracts' movements.
