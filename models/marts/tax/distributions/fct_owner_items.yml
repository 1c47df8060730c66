models:
  - name: fct_owner_items
    description: >
      What the owners' distributions are made of, and what they leave out: a row per year end and
      retirement account, or contract with an owner.
    config:
      meta: {replaced_by: [valuation_date], listed_in: int_restated_dates, mart_group: distributions}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, owner_id, item_number]}
    columns:
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: owner_id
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
      - name: tax_type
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
      - name: valuation_method
        data_type: varchar
        description: '{{ doc("valuation_method") }}'
      - name: note
        data_type: varchar
        description: Why it is left out, or what is in doubt.
