{{ in_group('statements') }}

-- depends_on: {{ ref('income_value', 'int_restated_dates') }}

with households as (
    select * from {{ ref('income_value', 'int_households') }}
),

rules as (
    select * from {{ ref('income_value', 'stg_statement_rules') }}
),

ruled as (
    select
        households.*,
        coalesce(own_rule.display, fallback.display) as display,
        coalesce(own_rule.disclosure, fallback.disclosure) as disclosure,
    from households
    left join rules as own_rule
        on
            households.valuation_date = own_rule.valuation_date
            and households.distributor = own_rule.distributor
    inner join rules as fallback
        on households.valuation_date = fallback.valuation_date and fallback.distributor is null
),

statement_lines as (
    select
        valuation_date,
        distributor,
        household_id,
        display,
        income_value,
        if(display = 'hidden', null, income_value) as shown_value,
        annual_income,
        other_assets,
        cast(
            if(display = 'included', coalesce(other_assets, 0) + income_value, other_assets)
            as decimal(18, 2)
        ) as statement_total,
        if(display = 'hidden', null, disclosure) as disclosure,
        rows_rejected + contracts_unreported = 0 as is_complete,
        carried_value,
        oldest_valued_on,
    from ruled
)

select * from statement_lines
