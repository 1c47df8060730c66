{{ in_group('fees') }}
{{ config(materialized='table') }}

{% set dates = ref('income_value', 'int_fees__dates') %}
{% set household = 'period, distributor, distributor_key, household_id' %}

with bills as (
    select
        charges.period,
        charges.distributor,
        charges.distributor_key,
        charges.on_average,
        charges.despite_doubts,
        dates.*,
        dates.valuation_date = dates.closing_date
        or (charges.on_average and dates.month_end >= dates.starts_on) as is_billed_on,
    from {{ ref('income_value', 'int_fees__charges') }} as charges
    inner join {{ dates }} as dates on charges.measured = dates.measured
    where charges.part = 'own'
),

doubted as (
    {{ supplied('doubted_loads', ['valuation_date', 'carrier']) }}
),

awaited as (
    select
        * replace (cast(valuation_date as date) as valuation_date),
        carrier as sent_carrier,
        contract_id as sent_contract_id,
        'unreported' as standing,
    from ({{ supplied(
        'awaited_contracts',
        ['valuation_date', 'distributor', 'household_id', 'carrier', 'contract_id'],
    ) }}) as given
),

listed as (
    select * from ({{
        billed_under_latest_ids(ref('income_value', 'fct_statement_contracts'), 'valuation_date')
    }}) as followed
    where {{ is_on_dates(dates, 'valuation_date') }}
    union all by name
    select * from awaited
),

held as (
    select
        bills.*,
        listed.* exclude (valuation_date, distributor), -- noqa: RF02
    from listed
    inner join bills
        on
            listed.valuation_date = bills.valuation_date
            and {{ name_key('listed.distributor') }} = bills.distributor_key
),

-- A rejected row may name the wrong household, so the contract's other months are asked too.
without_values as (
    select distinct
        owners.period,
        owners.distributor,
        owners.distributor_key,
        owners.household_id,
        concat(
            'Contract ', held.sent_contract_id, ' of ', held.sent_carrier,
            if(held.standing = 'rejected', ' was rejected', ' has not been reported'),
            ' for ', held.valuation_date, '.'
        ) as reason,
    from held
    inner join held as owners using (period, carrier, contract_id) -- noqa: ST07
    where
        held.standing != 'valued'
        and held.is_billed_on
        and held.is_billable is not false
        and (held.standing = 'rejected' or held.valuation_date = owners.valuation_date)
),

-- Even a contract that is absent may be so only because the file is wrong.
loads_used as (
    select
        {{ household }},
        sent_carrier as carrier,
        unnest(
            list_append(
                if(on_average, list(loaded_on), [arg_max(loaded_on, valuation_date)]), closing_date
            )
        ) as loaded_on,
    from held
    where income_value != 0 and not despite_doubts
    group by {{ household }}, sent_carrier, contract_id, on_average, closing_date
),

in_doubt as (
    select distinct
        {{ household }},
        concat('The file of ', carrier, ' for ', loaded_on, ' is in doubt.') as reason,
    from loads_used
    where
        (loaded_on, carrier)
        in (select (cast(x.valuation_date as date), x.carrier) from doubted as x)
)

select * from without_values
union all
select * from in_doubt
