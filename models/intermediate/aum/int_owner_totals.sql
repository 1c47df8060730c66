{{ in_group('aum', 'statements') }}

-- A holding counts once under each type of owner. A reader takes one type, and pays for no other.
with owned as not materialized (
    select
        holdings.* replace ({{ or_unassigned('holdings.distributor') }} as distributor),
        owner_types.owner_type,
        coalesce(
            case owner_types.owner_type
                when 'advisor' then holdings.advisor_id
                when 'household' then holdings.household_id
                when 'statement_household' then {{ statement_household() }}
            end,
            'unassigned'
        ) as owner_key,
    from {{ ref('income_value', 'int_holdings') }} as holdings
    cross join (
        values ('distributor'), ('advisor'), ('household'), ('statement_household')
    ) as owner_types (owner_type)
),

totals as (
    select
        owner_type,
        valuation_date,
        distributor,
        owner_key,
        cast(coalesce(sum(income_value), 0) as decimal(18, 2)) as income_value,
        cast(coalesce(sum(annual_income), 0) as decimal(18, 2)) as annual_income,
        count(income_value) as contracts_valued,
        count(*) - count(income_value) - count(unreported_value) as rows_rejected,
        count(unreported_value) as contracts_unreported,
        cast(coalesce(sum(unreported_value), 0) as decimal(18, 2)) as unreported_value,
        cast(coalesce(sum(if(value_source = 'carried', income_value, 0)), 0) as decimal(18, 2))
            as carried_value,
        cast(coalesce(sum(if(is_billable, income_value, 0)), 0) as decimal(18, 2))
            as billable_value,
        min(if(standing = 'valued', valued_on, null)) as oldest_valued_on,
    from owned
    group by all
),

-- Apart from the totals, since a list for every owner would double their cost.
missing as (
    select
        owner_type,
        valuation_date,
        distributor,
        owner_key,
        string_agg(distinct carrier, ', ' order by carrier) as missing_carriers,
    from owned
    where value_source = 'carried'
    group by all
)

select * -- noqa: RF02
from totals
left join missing using (owner_type, valuation_date, distributor, owner_key) -- noqa: ST07
