models:
  - name: fct_tax_forms
    description: >
      The figures for Forms 5498 and 1098-Q: a row per year end and contract that is an IRA, a QLAC
      or of unknown tax type. It is not tax advice.
    config:
      meta: {replaced_by: [valuation_date], listed_in: int_restated_dates, mart_group: distributions}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, kind, carrier, contract_id]}
    columns:
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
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
      - name: owner_id
        data_type: varchar
        description: '{{ doc("owner_id") }}'
      - name: distributor
        data_type: varchar
        description: '{{ doc("distributor") }}'
      - name: tax_type
        data_type: varchar
        description: '{{ doc("tax_type") }}'
        constraints: [{type: not_null}]
      - name: tax_form
        data_type: varchar
        description: >
          `5498` or `1098-Q`; null where the tax type is unknown.
      - name: fair_market_value
        data_type: decimal(18, 2)
        description: >
          Box 5 of Form 5498, or 4 of 1098-Q. Null if the contract is rejected or unreported.
      - name: valuation_method
        data_type: varchar
        description: '{{ doc("valuation_method") }}'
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
