models:
  - name: fct_rmd_factors
    description: >
      The factor approach, and its error against seriatim: a row per year end, carrier and group.
    config:
      meta:
        replaced_by: [valuation_date, carrier]
        listed_in: int_rmd__loads
        part_of_loads: [rmd]
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, rider_mix, age_from, cover_years_from, moneyness_pct_from]}
    columns:
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
        constraints: [{type: not_null}]
      - name: rider_mix
        data_type: varchar
        description: The benefits in force, each with how its base is reduced.
        constraints: [{type: not_null}]
      - name: age_from
        data_type: integer
        description: The first of three ages.
        constraints: [{type: not_null}]
      - name: cover_years_from
        data_type: integer
        description: The first of three terms of the longest benefit, in years left.
        constraints: [{type: not_null}]
      - name: moneyness_pct_from
        data_type: integer
        description: The start of a ten-point band of the largest base over the account value.
        constraints: [{type: not_null}]
      - name: factor
        data_type: double
        description: The sample's APV over its account value.
        constraints: [{type: not_null}]
      - name: contracts_sampled
        data_type: bigint
        description: The contracts that gave the factor.
        constraints: [{type: not_null}]
      - name: contracts_valued
        data_type: bigint
        description: '{{ doc("contracts_valued") }}'
        constraints: [{type: not_null}]
      - name: account_value
        data_type: decimal(18, 2)
        description: The group's account value.
        constraints: [{type: not_null}]
      - name: seriatim_apv
        data_type: decimal(18, 2)
        description: Its APV, contract by contract.
        constraints: [{type: not_null}]
      - name: factor_apv
        data_type: decimal(18, 2)
        description: Its APV by the factor.
        constraints: [{type: not_null}]
      - name: absolute_error
        data_type: decimal(18, 2)
        description: The sum of its contracts' errors, without regard to sign.
        constraints: [{type: not_null}]
      - name: largest_error_pct
        data_type: double
        description: The largest of them, as a percentage of that contract's account value plus APV.
        constraints: [{type: not_null}]
