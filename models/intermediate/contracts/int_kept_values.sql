{{ config(materialized='table') }}

{{ rows_not_replaced('fct_income_values') }}
