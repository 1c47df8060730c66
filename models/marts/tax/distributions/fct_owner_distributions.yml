models:
  - name: fct_owner_distributions
    description: >
      Next year's required distribution, without and with the election for partial annuitization: a
      row per year end, owner and group of accounts. It is not tax advice.
    config:
      meta: {replaced_by: [valuation_date], listed_in: int_restated_dates, mart_group: distributions}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, owner_id, account_type]}
      - holds:
          name: with_no_annuity_the_election_changes_nothing
          arguments:
            condition: >
              annuity_value + annuity_payments > 0
              or distribution_with_election is not distinct from distribution_without_election
    columns:
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: owner_id
        data_type: varchar
        description: '{{ doc("owner_id") }}'
        constraints: [{type: not_null}]
      - name: account_type
        data_type: varchar
        description: >
          `ira` or `403b`.
        constraints: [{type: not_null}]
      - name: distribution_without_election
        data_type: decimal(18, 2)
        description: >
          The balances and entire interests over the divisor, to be taken besides the annuities'
          payments. Zero before distributions start; null if the owner's birth date is unusable.
      - name: distribution_with_election
        data_type: decimal(18, 2)
        description: >
          Likewise with the annuities' value added and their payments taken off, and never below
          zero.
      - name: distribution_year
        data_type: integer
        description: The year after the valuation date.
        constraints: [{type: not_null}]
      - name: first_distribution_year
        data_type: integer
        description: The year in which the owner reaches the starting age.
      - name: age
        data_type: integer
        description: The age that the owner reaches in the distribution year.
      - name: spouse_years_younger
        data_type: integer
        description: Where it is more than ten, so that the divisor is the joint table's.
      - name: divisor
        data_type: double
        description: Null before distributions start.
      - name: account_balances
        data_type: decimal(18, 2)
        description: The total of the retirement accounts.
        constraints: [{type: not_null}]
      - name: entire_interests
        data_type: decimal(18, 2)
        description: The total of the deferred annuities.
        constraints: [{type: not_null}]
      - name: annuity_value
        data_type: decimal(18, 2)
        description: The income annuities' value, less any payment due on the valuation date.
        constraints: [{type: not_null}]
      - name: annuity_payments
        data_type: decimal(18, 2)
        description: Their payments in the distribution year, as scheduled.
        constraints: [{type: not_null}]
      - name: carried_value
        data_type: decimal(18, 2)
        description: The part of their value that is carried from an earlier date.
        constraints: [{type: not_null}]
      - name: valuation_method
        data_type: varchar
        description: '{{ doc("valuation_method") }}'
      - name: is_complete
        data_type: boolean
        description: >
          False where an account or contract that may belong here is left out, or an annuity's
          payments are not known.
        constraints: [{type: not_null}]
      - name: notes
        data_type: varchar
        description: What is left out or in doubt, item by item.
