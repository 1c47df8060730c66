models:
  - name: metric_days
    description: >
      MetricFlow's time spine: a row per day that can be a valuation date. A project that has a
      spine of its own leaves `time-spine` out of `mart_groups`.
    time_spine:
      standard_granularity_column: date_day
    columns:
      - name: date_day
        description: The day.
        granularity: day
