{{ in_group('roster') }}

with dates as (
    select distinct valuation_date from {{ ref('income_value', 'stg_roster') }}
    where {{ is_restated('roster') }}
),

holdings as not materialized (
    select * from {{ ref('income_value', 'int_holdings') }}
    where valuation_date in (select dates.valuation_date from dates)
),

roster as (
    select * from {{ ref('income_value', 'stg_roster') }}
    where valuation_date in (select dates.valuation_date from dates) and not has_new_id
),

held as (
    select * from holdings
    where is_in_roster
),

{% set columns = 'valuation_date, carrier, contract_id, distributor, advisor_id, household_id' %}
gaps as (
    select
        {{ columns }},
        'no_roster_row' as gap,
        income_value,
    from holdings
    where standing = 'valued' and not is_in_roster
    union all by name
    select
        {{ columns }},
        'no_contract' as gap,
    from roster
    anti join held
        on
            roster.valuation_date = held.valuation_date
            and roster.carrier_key = {{ name_key('held.carrier') }}
            and roster.contract_id = held.contract_id
)

select
    *,
    {{ advisor_key() }} as advisor_key,
from gaps
