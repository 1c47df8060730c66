{{ with_history('carrier_loads') }}
