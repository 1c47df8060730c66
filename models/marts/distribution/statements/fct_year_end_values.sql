with positions as (
    select * from {{ ref('int_holdings') }}
    where
        standing = 'valued'
        and {{ is_restated('statements') }}
        and (month(valuation_date), day(valuation_date)) = (12, 31)
),

-- A carrier's INV is on the standard basis by its own account.
valued as (
    select
        positions.*,
        figures.fund_type,
        if(positions.income_value = positions.computed_value, figures.is_standard_basis, true)
            as is_standard_basis,
    from {{ ref('int_history__figures') }} as figures
    inner join positions
        on
            figures.valuation_date = positions.loaded_on
            and figures.carrier = positions.carrier
            and figures.contract_id = positions.contract_id
),

patterns as (
    select * from {{ ref('tax_statuses') }}
),

fund_types as (
    select
        given.fund_type,
        arg_min(patterns.is_qualified, patterns.priority) as is_qualified,
    from (select distinct valued.fund_type from valued) as given
    inner join patterns on regexp_matches({{ code_key('given.fund_type') }}, patterns.pattern)
    group by all
),

-- A fund type that is not understood is listed, not dropped: a tax form may be due on it.
year_end as (
    select
        valued.valuation_date,
        cast(year(valued.valuation_date) as integer) as tax_year,
        valued.carrier,
        valued.contract_id,
        valued.distributor,
        valued.household_id,
        valued.fund_type,
        if(fund_types.is_qualified, 'qualified', 'unknown') as tax_status,
        valued.income_value as fair_market_value,
        valued.is_standard_basis,
        valued.value_source,
        valued.valued_on,
    from valued
    left join fund_types on valued.fund_type = fund_types.fund_type
    where fund_types.is_qualified is not false
)

select * from year_end
