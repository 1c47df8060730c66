{{ with_history('fct_contract_terms') }}
