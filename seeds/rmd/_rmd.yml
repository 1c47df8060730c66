seeds:
  - name: rmd_mortality
    description: >
      The unisex table of Rev. Rul. 2001-62, rebuilt as the mean of the UP-94 male and female rates
      (Society of Actuaries tables 833 and 832), each improved eight years by Scale AA. Ages 71 to
      91 match the Society's paper; the others are unchecked.
    config:
      enabled: "{{ 'rmd' in var('mart_groups') }}"
      column_types:
        {age: integer, qx: double}

  - name: rmd_divisors
    description: >
      The Uniform Lifetime Tables of 26 CFR 1.401(a)(9)-9, by the first distribution year that each
      serves. A table's last row covers all older ages.
    config:
      enabled: "{{ 'rmd' in var('mart_groups') or 'distributions' in var('mart_groups') }}"
      column_types:
        {first_year: integer, age: integer, divisor: double}

  - name: rmd_start_ages
    description: >
      The age at which distributions start, by birth date (26 CFR 1.401(a)(9)-2(b)(2)). The final
      rule reserves 1959; this follows the 2024 proposal.
    config:
      enabled: "{{ 'rmd' in var('mart_groups') or 'distributions' in var('mart_groups') }}"
      column_types:
        {born_from: date, start_age_months: integer}

  - name: rmd_codes
    description: The codes of an RMD book, and of retirement accounts.
    config:
      enabled: "{{ 'rmd' in var('mart_groups') or 'distributions' in var('mart_groups') }}"
      column_types:
        {code_list: varchar, code: varchar, name: varchar, other_names: varchar}

  - name: rmd_joint_divisors
    description: >
      The Joint and Last Survivor Table from 2022 (IRS Publication 590-B, Table II), for a spouse
      more than ten years younger, by the ages reached in the year. The figures are second-hand,
      from mdlacasse/Owl.
    config:
      enabled: "{{ 'rmd' in var('mart_groups') or 'distributions' in var('mart_groups') }}"
      column_types:
        {owner_age: integer, spouse_age: integer, divisor: double}

  - name: rmd_single_life
    description: The Single Life Table from 2022, for beneficiaries (26 CFR 1.401(a)(9)-9(b)).
    config:
      enabled: "{{ 'rmd' in var('mart_groups') }}"
      column_types:
        {age: integer, life_expectancy: double}

  - name: qlac_limits
    description: The most that one person may have paid for QLACs, by tax year. It is second-hand.
    config:
      enabled: "{{ 'distributions' in var('mart_groups') }}"
      column_types:
        {tax_year: integer, premium_limit: "decimal(18, 2)"}
