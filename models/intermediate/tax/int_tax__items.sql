{{ in_group('distributions') }}
{{ config(materialized='table') }}

with accounts as (
    select * from {{ ref('income_value', 'int_tax__accounts') }}
),

contracts as (
    select * from {{ ref('income_value', 'int_tax__contracts') }}
    where
        owner_id is not null
        and valuation_date in (select accounts.valuation_date from accounts)
),

owners as (
    select * from {{ ref('income_value', 'int_tax__owners') }}
),

of_contracts as (
    select
        contracts.valuation_date,
        contracts.owner_id,
        contracts.kind,
        contracts.carrier,
        contracts.contract_id,
        contracts.tax_type,
        case
            when contracts.tax_type not in ('ira', '403b', 'unknown') then 'outside'
            when contracts.tax_type = 'unknown' or contracts.standing != 'valued' then 'left_out'
            when owners.owner_id is null then 'no_accounts'
            else 'counted'
        end as treatment,
        contracts.fair_market_value,
        contracts.payment_on_date,
        contracts.payments,
        contracts.value_source,
        contracts.valuation_method,
        contracts.divisor as own_divisor,
        contracts.note,
    from contracts
    left join owners
        on
            contracts.valuation_date = owners.valuation_date
            and contracts.owner_id = owners.owner_id
),

items as (
    select * from of_contracts
    union all by name
    select
        valuation_date,
        owner_id,
        'account' as kind,
        account_id as contract_id,
        coalesce(account_type, 'unknown') as tax_type,
        if(reasons is null, 'counted', 'left_out') as treatment,
        if(reasons is null, balance, null) as fair_market_value,
        coalesce('it was rejected: ' || reasons, doubts) as note,
        source_row,
    from accounts
),

numbered as (
    select
        *,
        case
            when treatment = 'counted'
                then cast(
                    greatest(fair_market_value - coalesce(payment_on_date, 0), 0) as decimal(18, 2)
                )
        end as counted_value,
        case
            when kind = 'account'
                then concat_ws(' ', 'Account', contract_id, 'on row ' || source_row)
            else concat_ws(' ', coalesce(contract_id, 'A row'), 'of', carrier)
        end as item_name,
        row_number() over (
            partition by valuation_date, owner_id
            order by kind, carrier, source_row, contract_id, tax_type, fair_market_value, note
        ) as item_number,
    from items
)

select * from numbered
