models:
  - name: int_quote_scenarios
    description: A row per scenario, with the average premium of the quotes that count.

  - name: int_calibration__fitted
    description: >
      The fitted spreads by tenor: the curve, with no gender or age, and any cells of a surface.

  - name: int_calibration__repriced
    description: Each scenario valued on the fitted curve.

  - name: int_calibration__sales
    description: >
      One row: the level spread at which recent contracts were worth their premiums on their issue
      dates, and how sure it is. `calibrate --from-sales` works it out, and does not store it.

  - name: int_run__calibration
    description: The calibration's basis, for `runs`.

  - name: int_methodology__valued
    description: Each scenario of the survey valued under each option.

  - name: int_audit__methodology
    description: The position paper's cases 1 and 2, printed and computed.
    data_tests: [matches_published_figures]

unit_tests:
  - name: weak_carriers_go_then_the_lowest_and_the_next_are_averaged
    model: int_quote_scenarios
    config: {enabled: "{{ project_name == 'income_value' }}"}
    given:
      - {input: ref('stg_settings'), rows: [{quotes_dropped: 1, quotes_averaged: 2}]}
      - input: ref('stg_quotes')
        rows:
          - {carrier: A, age: 60, premium: 1, is_a_or_better: false}
          - {carrier: A, age: 60, premium: 2, is_a_or_better: null}
          - {carrier: A, age: 60, premium: 90, is_a_or_better: true}
          - {carrier: A, age: 60, premium: 10, is_a_or_better: true}
          - {carrier: A, age: 60, premium: 30, is_a_or_better: true}
          - {carrier: A, age: 60, premium: 20, is_a_or_better: true}
          - {carrier: A, age: 61, premium: 3}
          - {carrier: A, age: 61, premium: 2}
          - {carrier: A, age: 61, premium: 1}
    expect:
      rows:
        - {age: 60, quotes_read: 6, quotes_eligible: 4, average_premium: 25}
        - {age: 61, quotes_read: 3, quotes_eligible: 3, average_premium: 2.5}
