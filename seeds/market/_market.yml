seeds:
  - name: shocks
    description: >
      The shocks of `fct_value_shocks`: a parallel shift of the spot rates, and a multiple of every
      death rate.
    config:
      column_types:
        {shock: varchar, rate_shift_bp: integer, mortality_factor: double}
