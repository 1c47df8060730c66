{{ in_group('distributions') }}

-- depends_on: {{ ref('income_value', 'int_restated_dates') }}

-- A tax type that is not understood is listed, not dropped: a form may be due on it.
with contracts as (
    select * from {{ ref('income_value', 'int_tax__contracts') }}
    where contract_id is not null
    qualify 1 = row_number() over (
        partition by valuation_date, kind, carrier, contract_id
        order by standing = 'rejected', owner_id, distributor
    )
),

owners as (
    select * from {{ ref('income_value', 'int_tax__owners') }}
),

limits as (
    select * from {{ ref('income_value', 'qlac_limits') }}
),

listed as (
    select
        contracts.* exclude (birth_date), -- noqa: RF02
        coalesce(owners.birth_date, contracts.birth_date) as birth_date,
        coalesce(
            owners.first_distribution_year, {{ first_distribution_year('contracts.birth_date') }}
        ) as annuitants_first_year,
        cast(year(contracts.valuation_date) as integer) as tax_year,
        contracts.tax_type = 'qlac' as is_qlac,
    from contracts
    left join owners
        on
            contracts.valuation_date = owners.valuation_date
            and contracts.owner_id = owners.owner_id
    where contracts.tax_form is not null or contracts.tax_type = 'unknown'
),

-- The limit is a person's, over all carriers.
qlacs as (
    select
        valuation_date,
        owner_id,
        sum(premium) as premiums,
        count(premium) = count(*) as are_all_known,
    from listed
    where is_qlac or standing = 'rejected'
    group by all
),

measured as (
    select
        listed.*,
        coalesce(listed.first_distribution_year, listed.annuitants_first_year) as first_year,
        case
            when listed.tax_type = 'ira' then listed.tax_year + 1 >= first_year
            when listed.tax_type = 'roth' then false
        end as is_distribution_due,
        if(listed.is_qlac, coalesce(qlacs.premiums, listed.premium), null) as owner_premiums,
        coalesce(qlacs.are_all_known, listed.premium is not null) as are_premiums_known,
        if(listed.is_qlac, limits.premium_limit, null) as premium_limit,
        cast(date_trunc('month', listed.birth_date) + to_months(12 * 85 + 1) as date)
            as latest_start_date,
    from listed
    left join qlacs
        on listed.valuation_date = qlacs.valuation_date and listed.owner_id = qlacs.owner_id
    left join limits on listed.tax_year = limits.tax_year
),

forms as (
    select
        valuation_date,
        tax_year,
        kind,
        carrier,
        contract_id,
        owner_id,
        distributor,
        tax_type,
        tax_form,
        fair_market_value,
        valuation_method,
        value_source,
        valued_on,
        is_distribution_due,
        case
            when is_distribution_due is not true then null
            when first_year = tax_year + 1 then make_date(tax_year + 2, 4, 1)
            else make_date(tax_year + 1, 12, 31)
        end as distribution_due_date,
        if(is_distribution_due, coalesce(measured.required_distribution, payments), null)
            as required_distribution,
        if(is_qlac, payment_amount, null) as qlac_payment,
        if(is_qlac, payment_start_date, null) as qlac_start_date,
        if(is_qlac, premium, null) as qlac_premiums,
        cast(measured.owner_premiums as decimal(18, 2)) as owner_premiums,
        premium_limit,
        case
            when measured.owner_premiums > premium_limit then true
            when are_premiums_known and premium_limit is not null then false
        end as is_over_premium_limit,
        if(is_qlac, payment_start_date > latest_start_date, null) as is_start_too_late,
        nullif(
            concat_ws(
                '; ',
                note,
                case
                    when not is_qlac then null
                    when is_over_premium_limit then 'its owner''s QLAC premiums are over the limit'
                    when premium_limit is null then 'this year''s premium limit is not known'
                    when not are_premiums_known then 'not all of its owner''s premiums are known'
                    when owner_id is null then 'with no owner_id, it met the limit by itself'
                end,
                if(is_start_too_late, concat('it must start by ', latest_start_date), null),
                case
                    when tax_type in ('ira', 'qlac') and first_year is null
                        then 'its owner''s age is not known'
                end
            ),
            ''
        ) as notes,
    from measured
)

select * from forms
