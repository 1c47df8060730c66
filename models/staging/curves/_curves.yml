models:
  - name: stg_quotes
    description: A row per carrier and scenario; `is_a_or_better` is null where no rating is given.

  - name: stg_methodology_options
    description: A row per option to compare, the user's or else the seed's.

  - name: stg_survey_premiums
    description: A row per scenario to compare on, the user's or else the seed's.
