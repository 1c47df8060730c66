{{ with_history('rejected_contracts') }}
