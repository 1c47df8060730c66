models:
  - name: int_bases__requested
    description: >
      A row per basis wanted: the book's, from the settings, and the standard one for each date
      of an audit table.

  - name: int_bases
    description: >
      Each basis with the curve and CPI rate in force on its date, and whether it is standard.
      The build stops here if there is no usable curve.

  - name: int_curve_rates
    description: >
      A row per basis and year 1 to 31: the spot, annual and forward rates of Appendix C.

  - name: int_projected_mortality
    description: A row per basis, gender and age, improved to the valuation year.

  - name: int_bases__tabulated
    description: Each basis with its rates gathered into the lists that `valuation_basis` takes.

unit_tests:
  - name: the_latest_curve_and_published_cpi_rate_serve
    model: int_bases
    config: {enabled: "{{ project_name == 'income_value' }}"}
    given:
      - input: ref('int_bases__requested')
        rows:
          - {basis_name: book, valuation_date: "2012-02-14", curve_set: seed,
             max_curve_age_days: 7, has_standard_mortality: true, standard_curve_age_days: 7}
      - input: ref('stg_settings')
        rows:
          - {valuation_date: "2012-02-14", cpi_release_day: 15, max_cpi_age_months: 3}
      - input: ref('stg_yield_curves')
        format: sql
        rows: |
          select
              'seed' as curve_set, 'published' as curve_source, curve_date, tenor_years,
              2.0 as treasury_rate_pct, 1.0 as spread_pct
          from unnest([date '2012-02-09', date '2012-02-10', date '2012-02-15']) as d (curve_date)
          cross join unnest([1, 5, 10, 30]) as t (tenor_years)
      - input: ref('stg_cpi_rates')
        rows:
          - {cpi_month: "2011-11-01", cpi_rate_pct: 3.4}
          - {cpi_month: "2011-12-01", cpi_rate_pct: 3.0}
          - {cpi_month: "2012-01-01", cpi_rate_pct: 2.9}
    expect:
      rows:
        - {curve_date: "2012-02-10", cpi_rate_pct: 3.0, projection_year: 2012,
           is_standard_basis: true}

  - name: mortality_improves_by_strength_and_ends_in_certain_death
    model: int_projected_mortality
    config: {enabled: "{{ project_name == 'income_value' }}"}
    given:
      - input: ref('int_bases')
        rows:
          - {basis_name: book, mortality_table: T, improvement_scale: S, projection_year: 2002}
      - input: ref('mortality_tables')
        rows:
          - {mortality_table: T, base_year: 2000}
      - input: ref('mortality_rates')
        rows:
          - {mortality_table: T, gender: F, age: 60, qx: 0.5}
          - {mortality_table: T, gender: F, age: 61, qx: 0.5}
          - {mortality_table: T, gender: F, age: 62, qx: 0.5}
      - input: ref('improvement_scales')
        rows:
          - {improvement_scale: S, gender: F, age: 60, rate: 0.5}
      - input: ref('improvement_strengths')
        rows:
          - {improvement_scale: S, gender: F, strength: 0.5}
    expect:
      rows:
        - {age: 60, projected_rate: 0.28125}
        - {age: 61, projected_rate: 0.5}
        - {age: 62, projected_rate: 1}
