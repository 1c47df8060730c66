{{ in_group('statements') }}

with positions as (
    select * from {{ ref('income_value', 'int_holdings') }}
    where
        standing = 'valued'
        and {{ is_restated('statements') }}
        and {{ is_year_end() }}
),

-- A carrier's INV is on the standard basis by its own account.
valued as (
    select
        positions.*,
        figures.fund_type,
        if(positions.income_value = positions.computed_value, figures.is_standard_basis, true)
            as is_standard_basis,
    from {{ ref('income_value', 'int_history__figures') }} as figures
    inner join positions
        on
            figures.valuation_date = positions.loaded_on
            and figures.carrier = positions.carrier
            and figures.contract_id = positions.contract_id
),

fund_types as (
    {{ tax_types('valued') }}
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
        coalesce(fund_types.tax_type, 'unknown') as tax_type,
    from valued
    left join fund_types on valued.fund_type = fund_types.fund_type
    where fund_types.is_qualified is not false
)

select * from year_end
