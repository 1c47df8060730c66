-- The stored rows, with this build's loads in place of those that they replace.
select * from ({{ with_history('carrier_loads') }})
