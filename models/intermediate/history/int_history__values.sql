{{ with_history('fct_income_values') }}
