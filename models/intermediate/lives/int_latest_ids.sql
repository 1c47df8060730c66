with recursive renumbered as (
    select distinct on (carrier, contract_id) *
    from {{ ref('income_value', 'fct_contract_events') }}
    where event = 'renumbered'
    order by known_on desc
),

chains as (
    select
        carrier,
        contract_id,
        known_on as renumbered_on,
        new_carrier as latest_carrier,
        new_contract_id as latest_contract_id,
        known_on,
    from renumbered
    union all
    select
        chains.carrier,
        chains.contract_id,
        chains.renumbered_on,
        renumbered.new_carrier as latest_carrier,
        renumbered.new_contract_id as latest_contract_id,
        renumbered.known_on,
    from chains
    inner join renumbered
        on
            chains.latest_carrier = renumbered.carrier
            and chains.latest_contract_id = renumbered.contract_id
            and chains.known_on < renumbered.known_on
)

select distinct on (carrier, contract_id) * exclude (known_on) from chains
order by known_on desc
