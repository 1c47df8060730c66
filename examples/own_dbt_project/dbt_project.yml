name: own_dbt_project
profile: own_dbt_project

flags:
  send_anonymous_usage_stats: false

vars:
  income_value:
    contracts_relation: "{{ ref('annuity_contracts') }}"
    yield_curves_relation: "{{ ref('month_end_curves') }}"
    valuation_date: "2012-02-29"
