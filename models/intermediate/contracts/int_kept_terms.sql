{{ config(materialized='table') }}

{{ rows_not_replaced('fct_contract_terms', kept_as='fct_income_values') }}
