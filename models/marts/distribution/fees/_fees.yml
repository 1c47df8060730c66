models:
  - name: fct_fees_owed
    description: >
      What each household owes for a period on today's facts: a row per line of its bill. Plain dbt
      builds it for the periods of `bills_relation`, or else for the latest quarter. The command
      works it out when it writes invoices, and does not store it.
    data_tests:
      - unique_key:
          arguments: {columns: [period, distributor, household_id, line_number]}
    columns:
      - &period
        name: period
        data_type: varchar
        description: The quarter or month that is billed, as 2025-Q4 or 2025-12.
        constraints: [{type: not_null}]
      - &distributor
        name: distributor
        data_type: varchar
        description: '{{ doc("distributor_or_unassigned") }}'
        constraints: [{type: not_null}]
      - &household_id
        name: household_id
        data_type: varchar
        description: '{{ doc("statement_household") }}'
        constraints: [{type: not_null}]
      - &line_number
        name: line_number
        data_type: integer
        description: Its place on the household's invoice.
        constraints: [{type: not_null}]
      - &advisor_id
        name: advisor_id
        data_type: varchar
        description: The advisor on those days, or `unassigned`.
        constraints: [{type: not_null}]
      - &carrier
        name: carrier
        data_type: varchar
        description: The carrier on `listed_on`; null for the household's other assets.
      - &contract_id
        name: contract_id
        data_type: varchar
        description: The contract's id on `listed_on`.
      - &kind
        name: kind
        data_type: varchar
        description: >
          `arrears` or `advance`; or `catch-up` or `refund`, which settle a period that was paid
          in advance. An issued line may also be an `adjustment` or a `void`.
        constraints: [{type: not_null}]
      - &for_period
        name: for_period
        data_type: varchar
        description: The period that its days are in.
        constraints: [{type: not_null}]
      - &first_day
        name: first_day
        data_type: date
        description: The first day that is billed; null for an adjustment.
      - &last_day
        name: last_day
        data_type: date
        description: The last.
      - &days
        name: days
        data_type: integer
        description: The days billed or refunded. For an adjustment or a void, the change in days.
        constraints: [{type: not_null}]
      - &period_days
        name: period_days
        data_type: integer
        description: The days in `for_period`.
        constraints: [{type: not_null}]
      - &billed_value
        name: billed_value
        data_type: decimal(18, 2)
        description: The value that the fee is on.
        constraints: [{type: not_null}]
      - &listed_on
        name: listed_on
        data_type: date
        description: The last valuation date whose value is billed.
      - &valued_on
        name: valued_on
        data_type: date
        description: The date of that value.
      - &is_carried
        name: is_carried
        data_type: boolean
        description: Whether a billed value was carried from an earlier file.
      - &is_stale
        name: is_stale
        data_type: boolean
        description: Whether the carrier's value was already old when it was sent.
      - &is_off_standard
        name: is_off_standard
        data_type: boolean
        description: Whether the value is ours, on another basis than the standard's.
      - &annual_rate_pct
        name: annual_rate_pct
        data_type: decimal(18, 8)
        description: The blend of the tiers, in percent, to eight places.
        constraints: [{type: not_null}]
      - &tier_assets
        name: tier_assets
        data_type: decimal(18, 2)
        description: The household's billable annuities and other assets, which set the rate.
      - &other_assets
        name: other_assets
        data_type: decimal(18, 2)
        description: The other assets among them.
      - &tiers
        name: tiers
        data_type: varchar
        description: The tiers that they reach, as a JSON list of each one's start and rate.
      - &fee
        name: fee
        data_type: decimal(18, 2)
        description: What the client owes; negative for a credit.
        constraints: [{type: not_null}]
      - &advisor_fee
        name: advisor_fee
        data_type: decimal(18, 2)
        description: The advisor's share of it.
      - &firm_fee
        name: firm_fee
        data_type: decimal(18, 2)
        description: The distributor's share.
      - &trail
        name: trail
        data_type: decimal(18, 2)
        description: What the carrier owes the distributor.
        constraints: [{type: not_null}]
      - &advisor_trail
        name: advisor_trail
        data_type: decimal(18, 2)
        description: The advisor's share of that.
      - &firm_trail
        name: firm_trail
        data_type: decimal(18, 2)
        description: The distributor's share of that.
      - name: is_held
        data_type: boolean
        description: Whether the household cannot be billed yet, for want of a sound value.
        constraints: [{type: not_null}]

  - name: fct_pending_adjustments
    description: >
      What the next invoices will add or credit: the fees owed for issued periods on today's facts,
      less what was invoiced. A row per period, household, advisor and contract. Every change to the
      warehouse keeps it up to date.
    data_tests:
      - unique_key:
          arguments:
            columns:
              [corrects, distributor, household_id, for_period, advisor_id, carrier, contract_id]
    columns:
      - &corrects
        name: corrects
        data_type: varchar
        description: For an adjustment, the issued period whose bill it corrects.
      - *distributor
      - *household_id
      - *advisor_id
      - *carrier
      - *contract_id
      - *for_period
      - *days
      - *period_days
      - *billed_value
      - *listed_on
      - *annual_rate_pct
      - *tier_assets
      - *other_assets
      - *tiers
      - *fee
      - *advisor_fee
      - *firm_fee
      - *trail
      - *advisor_trail
      - *firm_trail
      - &reason
        name: reason
        data_type: varchar
        description: Why there is an adjustment, or why an invoice was voided.

  - name: fct_invoice_lines
    description: >
      What `invoices --issue` has sent: a row per line. No row is ever changed or removed. A voided
      invoice is reversed by the lines of a credit note.
    config:
      meta: {replaced_by: [invoice_number]}
    data_tests:
      - unique_key:
          arguments: {columns: [period, distributor, batch, household_id, line_number]}
    columns:
      - *period
      - name: invoice_number
        data_type: varchar
        description: >
          The invoice's number, which is never used again. It is null for a household that owes
          nothing, and whose lines only record trails.
      - *distributor
      - *household_id
      - *line_number
      - *advisor_id
      - *carrier
      - *contract_id
      - *kind
      - *for_period
      - *first_day
      - *last_day
      - *days
      - *period_days
      - *billed_value
      - *listed_on
      - *valued_on
      - *is_carried
      - *is_stale
      - *is_off_standard
      - *annual_rate_pct
      - *tier_assets
      - *other_assets
      - *tiers
      - *fee
      - *advisor_fee
      - *firm_fee
      - *trail
      - *advisor_trail
      - *firm_trail
      - *corrects
      - name: voids
        data_type: varchar
        description: The number of the invoice that this line reverses.
      - *reason
      - name: batch
        data_type: integer
        description: Which of the distributor's debit files for the period it is in, from 1.
        constraints: [{type: not_null}]
      - name: issued_on
        data_type: date
        description: The issue date that is printed.
        constraints: [{type: not_null}]
      - name: due_on
        data_type: date
        description: The day by which it is to be paid.
        constraints: [{type: not_null}]
      - name: issued_at
        data_type: timestamp
        description: When it was recorded, in UTC.
        constraints: [{type: not_null}]
