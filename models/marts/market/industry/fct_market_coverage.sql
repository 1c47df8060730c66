{{ in_group('industry') }}

with industry as (
    select * from {{ ref('income_value', 'stg_industry') }}
),

totals as (
    select
        valuation_date,
        carrier,
        count(income_value) as contracts,
        coalesce(sum(income_value), 0) as income_value,
        count(unreported_value) as contracts_unreported,
        count(*) filter (standing = 'rejected') as rows_rejected,
        bool_or(standing = 'valued' and value_source = 'carried') as is_carried,
    from {{ ref('income_value', 'int_holdings') }}
    where {{ is_restated('industry') }}
    group by all
),

-- Two spellings of one carrier share its row of the table.
books as (
    select
        valuation_date,
        {{ name_key('carrier') }} as carrier_key,
        min(carrier) as carrier,
        {% for amount in ['contracts', 'income_value', 'contracts_unreported', 'rows_rejected'] %}
            sum({{ amount }}) as {{ amount }},
        {% endfor %}
        bool_or(is_carried) as is_carried,
    from totals
    group by all
),

matched as (
    select
        coalesce(books.valuation_date, industry.valuation_date) as valuation_date,
        coalesce(books.carrier, industry.carrier, 'all other') as carrier,
        industry.measure,
        industry.amount as industry_amount,
        coalesce(books.contracts, 0) as contracts,
        coalesce(books.income_value, 0) as income_value,
        coalesce(books.rows_rejected, 0) as rows_rejected,
        case
            when coalesce(books.carrier, industry.carrier) is null then 'all_other'
            when industry.amount is null then 'not_in_table'
            when books.contracts_unreported > 0 then if(books.contracts > 0, 'partial', 'late')
            when books.is_carried then 'carried'
            when books.contracts > 0 then 'loaded'
            else 'not_loaded'
        end as standing,
    from books
    full join industry
        on
            books.valuation_date = industry.valuation_date
            and books.carrier_key = industry.carrier_key
    where coalesce(books.valuation_date, industry.valuation_date) in (
        select x.valuation_date from books as x
    )
),

weighed as (
    select
        *,
        standing in ('loaded', 'carried') and industry_amount > 0 and income_value > 0
            as is_covered,
        industry_amount / nullif(sum(industry_amount) over by_date, 0) as industry_share,
        industry_amount / sum(if(is_covered, industry_amount, null)) over by_date
        * sum(if(is_covered, income_value, null)) over by_date as grossed_up,
        sum(if(standing = 'not_in_table', income_value, 0)) over by_date as not_in_table,
        bool_or(is_covered) over by_date as has_estimate,
    from matched
    window by_date as (partition by valuation_date)
),

-- No estimate is less than what is loaded. A carrier that the table does not name is one of its
-- "all other".
estimated as (
    select
        valuation_date,
        carrier,
        standing,
        is_covered,
        measure,
        cast(industry_amount as decimal(24, 6)) as industry_amount,
        industry_share,
        cast(contracts as bigint) as contracts,
        cast(rows_rejected as bigint) as rows_rejected,
        cast(income_value as decimal(18, 2)) as income_value,
        case
            when not has_estimate then null
            when is_covered then cast(income_value as decimal(18, 2))
            else cast(
                greatest(
                    cast(grossed_up as decimal(18, 2))
                    - if(standing = 'all_other', not_in_table, 0),
                    income_value
                ) as decimal(18, 2)
            )
        end as estimated_value,
    from weighed
)

select * from estimated
