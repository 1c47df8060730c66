models:
  - name: fct_contract_events
    description: >
      What happened to each contract, when, and the valuation date on which it was first known. A
      row per such date, contract, event and detail. A contract has the id that it had on that date.
    config:
      meta: {mart_group: events, keeps_untouched_carriers: true}
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, contract_id, event, detail]}
    columns:
      - name: valuation_date
        data_type: date
        description: The same as `known_on`, under the name that the other marts use.
        constraints: [{type: not_null}]
      - name: carrier
        data_type: varchar
        description: The carrier. For `renumbered`, the one that the contract had before.
        constraints: [{type: not_null}]
      - name: contract_id
        data_type: varchar
        description: The carrier's id for the contract. For `renumbered`, the old one.
        constraints: [{type: not_null}]
      - name: event
        data_type: varchar
        description: >
          From the files: `issued`, `income_started`, `died`, `paid_out`, `reinstated`,
          `transferred`, `billing_changed`, `vanished`, `dropped`, `left_out` or `returned`. From
          the user's events: `renumbered`, `cancelled` or `ended`.
        constraints: [{type: not_null}]
      - name: event_date
        data_type: date
        description: The day on which it happened. If no file tells, the date on which it was known.
        constraints: [{type: not_null}]
      - name: known_on
        data_type: date
        description: The first valuation date that shows it.
        constraints: [{type: not_null}]
      - name: is_dated
        data_type: boolean
        description: Whether `event_date` is the true day.
        constraints: [{type: not_null}]
      - name: detail
        data_type: varchar
        description: >
          For `died`, which life: `primary` or `secondary`. For `paid_out`, `dropped`, `left_out`
          and `returned`, the cause: `cancelled`, `ended`, `paid_out` or `no_file`. For `cancelled`
          and `ended`, `still_sent` or `not_in_files` where the files do not bear it out.
      - name: new_carrier
        data_type: varchar
        description: For `renumbered`, the carrier that the contract now has.
      - name: new_contract_id
        data_type: varchar
        description: For `renumbered`, the id that the contract now has.
      - name: reason
        data_type: varchar
        description: The reason that the user gave.
      - name: missing_from
        data_type: date
        description: For `returned`, the first valuation date that lacked the contract.
      - name: distributor
        data_type: varchar
        description: '{{ doc("distributor") }}'
      - name: advisor_id
        data_type: varchar
        description: '{{ doc("advisor_id") }}'
      - name: household_id
        data_type: varchar
        description: '{{ doc("household_id") }}'
      - name: former_distributor
        data_type: varchar
        description: For `transferred`, the distributor before.
      - name: former_advisor_id
        data_type: varchar
        description: For `transferred`, the advisor before.
      - name: former_household_id
        data_type: varchar
        description: For `transferred`, the household before.
      - name: is_billable
        data_type: boolean
        description: For `transferred` and `billing_changed`, whether it is billed from then on.
