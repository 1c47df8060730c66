models:
  - name: fct_owner_distributions
    description: >
      Next year's required distribution, without and with the election for partial annuitization: a
      row per year end, owner and group of accounts. It is not tax advice.
    config:
      meta: {mart_group: distributions}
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
      - &valuation_date
        name: valuation_date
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
      - &valuation_method
        name: valuation_method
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

  - name: fct_owner_items
    description: >
      What the owners' distributions are made of, and what they leave out: a row per year end and
      retirement account, or contract with an owner.
    config:
      meta: {mart_group: distributions}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, owner_id, item_number]}
    columns:
      - *valuation_date
      - &owner_id
        name: owner_id
        data_type: varchar
        description: '{{ doc("owner_id") }}'
      - name: item_number
        data_type: bigint
        description: Its place among its owner's items.
        constraints: [{type: not_null}]
      - name: item_name
        data_type: varchar
        description: What the notes call it.
        constraints: [{type: not_null}]
      - name: kind
        data_type: varchar
        description: >
          `account`; `annuity` for an income annuity, or `entire_interest` for a contract of the RMD
          book.
        constraints: [{type: not_null}]
      - name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
      - name: contract_id
        data_type: varchar
        description: The contract's id, or the account's.
      - &tax_type
        name: tax_type
        data_type: varchar
        description: '{{ doc("tax_type") }}'
        constraints: [{type: not_null}]
      - name: treatment
        data_type: varchar
        description: >
          `counted`; `outside` the election by its tax type; `left_out` for the reason in its note;
          or `no_accounts`, where the retirement accounts lack its owner.
        constraints: [{type: not_null}]
      - name: fair_market_value
        data_type: decimal(18, 2)
        description: The balance, entire interest or position.
      - name: payment_on_date
        data_type: decimal(18, 2)
        description: An annuity's payment due on the valuation date.
      - name: counted_value
        data_type: decimal(18, 2)
        description: The value less that payment, where it is counted.
      - name: payments
        data_type: decimal(18, 2)
        description: An annuity's payments in the next year, as scheduled.
      - *valuation_method
      - name: note
        data_type: varchar
        description: Why it is left out, or what is in doubt.

  - name: fct_tax_forms
    description: >
      The figures for Forms 5498 and 1098-Q: a row per year end and contract that is an IRA, a QLAC
      or of unknown tax type. It is not tax advice.
    config:
      meta: {mart_group: distributions}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, kind, carrier, contract_id]}
    columns:
      - *valuation_date
      - name: tax_year
        data_type: integer
        description: The year that ends on that date.
        constraints: [{type: not_null}]
      - name: kind
        data_type: varchar
        description: >
          `annuity` for an income annuity, or `entire_interest` for a contract of the RMD book.
        constraints: [{type: not_null}]
      - name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
        constraints: [{type: not_null}]
      - name: contract_id
        data_type: varchar
        description: '{{ doc("contract_id") }}'
        constraints: [{type: not_null}]
      - *owner_id
      - name: distributor
        data_type: varchar
        description: '{{ doc("distributor") }}'
      - *tax_type
      - name: tax_form
        data_type: varchar
        description: >
          `5498` or `1098-Q`; null where the tax type is unknown.
      - name: fair_market_value
        data_type: decimal(18, 2)
        description: >
          Box 5 of Form 5498, or 4 of 1098-Q. Null if the contract is rejected or unreported.
      - *valuation_method
      - name: value_source
        data_type: varchar
        description: '{{ doc("value_source") }}'
      - name: valued_on
        data_type: date
        description: '{{ doc("valued_on") }}'
      - name: is_distribution_due
        data_type: boolean
        description: Box 11 of Form 5498. Null for an inherited IRA, or an unknown age.
      - name: distribution_due_date
        data_type: date
        description: Box 12a. It is 1 April of the year after, for a first distribution.
      - name: required_distribution
        data_type: decimal(18, 2)
        description: >
          Box 12b, for this contract alone. An income annuity's is its payments in the year.
      - name: qlac_payment
        data_type: decimal(18, 2)
        description: Box 1a of Form 1098-Q.
      - name: qlac_start_date
        data_type: date
        description: Box 1b.
      - name: qlac_premiums
        data_type: decimal(18, 2)
        description: Box 3.
      - name: owner_premiums
        data_type: decimal(18, 2)
        description: The known premiums of all of the owner's QLACs.
      - name: premium_limit
        data_type: decimal(18, 2)
        description: The tax year's limit on them.
      - name: is_over_premium_limit
        data_type: boolean
        description: Null where the limit, or a premium that could decide it, is not known.
      - name: is_start_too_late
        data_type: boolean
        description: >
          Whether a QLAC starts after the first day of the month after the owner's 85th birthday.
      - name: notes
        data_type: varchar
        description: What is missing, in doubt or over a limit.
