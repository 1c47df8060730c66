models:
  - name: int_latest_ids
    description: >
      A row per id that a contract has given up, with the date on which the files showed that, and
      the last id that they have given it.

  - name: int_contract_fates
    description: >
      What is known today of how each contract ended, under its latest id. It has only those that
      were cancelled, or have ended or had a death on a known day.

  - name: int_lives
    description: >
      For the study of deaths, a row per life on each contract: whose it is, the days on which it
      was watched, and how that ended.
