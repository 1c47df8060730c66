models:
  - name: int_history__loads
    description: Every load, as the warehouse will hold them once this build is published.

  - name: int_history__values
    description: Likewise the values, for at least the loads that the restated dates read.

  - name: int_history__figures
    description: Likewise each contract that has a computed value, a reported one, or both.

  - name: int_history__scopes
    description: >
      The loads that are whole for only some distributors, as POV files make them, with those
      distributors. A blank one is ''.

  - name: int_history__terms
    description: Likewise their terms.

  - name: int_history__rejections
    description: Likewise the rejected rows.

  - name: int_history__bases
    description: A row per run that those values stand on, with its curve and mortality as lists.

  - name: int_history__positions
    description: >
      The positions of the restated dates, and of the dates before them, with the rows that are
      rejected or unreported there.

  - name: int_sources
    description: >
      A row per restated date and load that stands for a carrier on it: its own, or else its last.
      `is_counted` is false where that is too old to carry forward.

  - name: int_restated_dates
    description: >
      A row per group of marts and date on which this build clears it. Where `is_built`, it builds
      the group again, with the settings that the date remembers.

  - name: int_carrier_coverage
    description: >
      A row per restated date and carrier that is expected on it, with its latest load.

  - name: int_runs_taken_in
    description: >
      Under plain dbt, a row per mart of a group and run whose loads it has taken in. A mart that a
      selection or a failure left behind catches up from this.

unit_tests:
  - name: a_carrier_is_missing_until_it_sends_a_file
    model: int_carrier_coverage
    config: {enabled: "{{ project_name == 'income_value' }}"}
    given:
      - input: ref('int_restated_dates')
        rows:
          - {valuation_date: "2020-03-31", is_built: true}
          - {valuation_date: "2020-04-30", is_built: true}
      - input: ref('stg_events')
        rows: []
      - input: ref('int_history__loads')
        rows:
          - {valuation_date: "2020-01-31", carrier: A}
          - {valuation_date: "2020-04-30", carrier: A}
    expect:
      rows:
        - {valuation_date: "2020-03-31", is_missing: true, last_reported_date: "2020-01-31"}
        - {valuation_date: "2020-04-30", is_missing: false, last_reported_date: "2020-04-30"}
