models:
  - name: int_events__changes
    description: >
      A row per restated date and contract that came, went or changed since the date before, with
      its opening and closing sides as structs.

  - name: int_events__matches
    description: >
      A row per exit and the next arrival of the same contract, under the same id or a new one.

  - name: int_likely_new_ids
    description: >
      The `renumbered` events that may be missing: a row per contract that has gone, or whose
      carrier is late, while another with the same terms has come. It has the latest build's dates.
