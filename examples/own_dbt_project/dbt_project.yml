name: own_dbt_project
profile: own_dbt_project

flags:
  send_anonymous_usage_stats: false

vars:
  income_value:
    contracts_relation: "{{ ref('own_dbt_project', 'annuity_contracts') }}"
    yield_curves_relation: "{{ ref('own_dbt_project', 'month_end_curves') }}"
    reported_values_relation: "{{ ref('own_dbt_project', 'carrier_values') }}"
    valuation_date: "2012-02-29"
    mart_groups: [aum, reconciliation, dimensions, metrics, time-spine]
