{% set any_reported = has_rows(
    ref('income_value', 'int_history__loads'), 'contracts_reported > 0'
) %}

with valued as not materialized (
    select * from {{ ref('income_value', 'int_history__values') }}
),

reported as not materialized (
    select * from ({{ with_history('fct_reported_values') }}) as figures
    where {{ any_reported }}
),

figures as (
    select
        valued.*,
        reported.reported_value,
        reported.reported_value_date,
    from valued
    left join reported
        on
            valued.valuation_date = reported.valuation_date
            and valued.carrier = reported.carrier
            and valued.contract_id = reported.contract_id
    union all by name
    select reported.*
    from reported
    anti join valued
        on
            reported.valuation_date = valued.valuation_date
            and reported.carrier = valued.carrier
            and reported.contract_id = valued.contract_id
)

select * from figures
