seeds:
  - name: shocks
    description: >
      The shocks of `fct_value_shocks`, unless the user gives others: a parallel shift of the spot
      rates, and a multiple of every death rate.
    config:
      enabled: "{{ 'shocks' in var('mart_groups') }}"
      column_types:
        {shock: varchar, rate_shift_bp: integer, mortality_factor: double}
