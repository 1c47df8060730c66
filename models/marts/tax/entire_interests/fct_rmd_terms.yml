models:
  - name: fct_rmd_terms
    description: >
      What each entire interest was projected from, for `explain`: a row per year end, carrier and
      contract.
    config:
      meta:
        replaced_by: [valuation_date, carrier]
        listed_in: int_rmd__loads
        part_of_loads: [rmd]
    data_tests:
      - unique_key:
          arguments: {columns: [valuation_date, carrier, contract_id]}
    columns:
      - name: valuation_date
        data_type: date
        description: '{{ doc("valuation_date") }}'
        constraints: [{type: not_null}]
      - name: carrier
        data_type: varchar
        description: '{{ doc("carrier") }}'
        constraints: [{type: not_null}]
      - name: contract_id
        data_type: varchar
        description: '{{ doc("contract_id") }}'
        constraints: [{type: not_null}]
      - name: terms
        data_type: >-
          struct(age integer, account_value decimal(18, 8), growth_rate double,
          discount_rate double, lapse_rate double, mortality_age_weight double,
          years_to_first_distribution integer)
        description: The contract, as the `additional_benefits` UDF takes it.
        constraints: [{type: not_null}]
      - name: riders
        data_type: >-
          struct(benefit_type varchar, "years" integer, timing varchar, year_fraction decimal(18, 8),
          base decimal(18, 8), base_reduction varchar, fee_basis varchar,
          annual_withdrawal decimal(18, 8), rollup_rate double, fee_rate double,
          election_rate double, benefit_share double, cap double, payout_ratio double,
          utilization double)[]
        description: Its benefits, likewise.
        constraints: [{type: not_null}]
