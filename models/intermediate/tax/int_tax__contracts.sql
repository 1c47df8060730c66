{{ in_group('distributions') }}
{{ config(materialized='table') }}

with contracts as (
    select
        'annuity' as kind,
        *,
    from {{ ref('income_value', 'int_tax__annuities') }}
    union all by name
    select
        'entire_interest' as kind,
        *,
    from {{ ref('income_value', 'int_tax__deferred_annuities') }}
),

noted as (
    select
        * exclude (tax_type, doubts),
        coalesce(tax_type, 'unknown') as tax_type,
        case
            when standing = 'rejected' then 'it was rejected'
            when standing = 'unreported'
                then concat('its carrier has not reported it since ', valued_on)
            else nullif(
                concat_ws(
                    '; ',
                    case
                        when fund_type is null then 'it has no fund_type to give its tax type'
                        when coalesce(tax_type, 'unknown') = 'unknown'
                            then concat('the tax type of "', fund_type, '" is unknown')
                    end,
                    doubts,
                    case
                        when count(fair_market_value) over by_contract > 1
                            then 'it is both an income annuity and in the RMD book'
                    end
                ),
                ''
            )
        end as note,
    from contracts
    window by_contract as (partition by valuation_date, carrier, contract_id)
)

select * from noted
