seeds:
  - name: credit_ratings
    description: >
      The financial strength ratings of AM Best, Fitch, Moody's and S&P, in capitals. A- and its
      equal, A3, are below A.
    config:
      enabled: "{{ 'calibration' in var('mart_groups') }}"
      column_types:
        {rating: varchar, is_a_or_better: boolean}

  - name: survey_premiums
    description: >
      CANNEX's survey average premiums for $1,000 a month, from Appendix B of the position paper The
      Market Valuation of Annuitized Assets.
    config:
      enabled: "{{ 'comparison' in var('mart_groups') }}"
      column_types:
        {gender: varchar, age: integer, certain_years: integer, premium: "decimal(18, 2)"}

  - name: methodology_options
    description: >
      Cases 1, 2, 5, 6 and 7 of that appendix. It gives no date; Treasury's rates of 2011-07-01 fit
      best. Its printed spreads have the wrong sign, which is corrected here.
    config:
      enabled: "{{ 'comparison' in var('mart_groups') }}"
      column_types:
        {option_name: varchar, valuation_date: date, rate_1y_pct: double, rate_5y_pct: double,
         rate_10y_pct: double, rate_30y_pct: double, spread_pct: double, mortality_table: varchar,
         improvement_scale: varchar, male_strength: double, female_strength: double,
         is_unisex: boolean}
