seeds:
  - name: rmd_mortality
    description: >
      The unisex table of Rev. Rul. 2001-62, rebuilt as the mean of the UP-94 male and female rates
      (Society of Actuaries tables 833 and 832), each improved eight years by Scale AA. Ages 71 to
      91 match the Society's paper; the others are unchecked.
    config:
      column_types:
        {age: integer, qx: double}

  - name: rmd_divisors
    description: >
      The Uniform Lifetime Tables of 26 CFR 1.401(a)(9)-9, by the first distribution year that each
      serves. A table's last row covers all older ages.
    config:
      column_types:
        {first_year: integer, age: integer, divisor: double}

  - name: rmd_start_ages
    description: >
      The age at which distributions start, by birth date (26 CFR 1.401(a)(9)-2(b)(2)). The final
      rule reserves 1959; this follows the 2024 proposal.
    config:
      column_types:
        {born_from: date, start_age_months: integer}

  - name: rmd_codes
    description: The codes of an RMD book.
    config:
      column_types:
        {code_list: varchar, code: varchar, name: varchar, other_names: varchar}
