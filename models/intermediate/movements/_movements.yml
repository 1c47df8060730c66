models:
  - name: int_untouched_carriers
    description: >
      The carriers whose stored positions and movements still hold on a restated date, because only
      other carriers' loads have changed.

  - name: int_movements__paired
    description: >
      A row per restated date and contract, with its opening and closing sides as structs.

  - name: int_movements__by_owner
    description: A row per restated date and advisor or household, with its contracts' movements.
