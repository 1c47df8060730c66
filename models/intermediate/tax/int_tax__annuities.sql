{{ in_group('distributions') }}
{{ config(materialized='table') }}

with holdings as not materialized (
    select * from {{ ref('income_value', 'int_holdings') }}
    where {{ is_restated('distributions') }} and {{ is_year_end() }}
),

figures as not materialized (
    select * from {{ ref('income_value', 'int_history__figures') }}
),

terms as not materialized (
    select * from {{ ref('income_value', 'int_history__terms') }}
),

handles as materialized (
    {{ handles_for('distributions') }}
),

sent as (
    select
        holdings.*,
        figures.fund_type,
        figures.payout_type,
        figures.is_standard_basis,
    from holdings
    inner join figures
        on
            holdings.loaded_on = figures.valuation_date
            and holdings.carrier = figures.carrier
            and holdings.contract_id = figures.contract_id
    where holdings.standing != 'rejected'
),

fund_types as (
    {{ tax_types('sent') }}
),

scheduled as (
    select
        sent.*,
        fund_types.tax_type,
        fund_types.tax_form,
        terms.primary_birth_date,
        terms.primary_death_date,
        terms.premium,
        terms.payment_amount,
        terms.payment_start_date,
        terms.increase_type,
        -- A null handle skips the contract.
        annuity_scheduled_payments(
            case
                when
                    sent.standing = 'valued'
                    and fund_types.tax_type in ('ira', '403b')
                    and terms.contract_id is not null
                    then handles.basis_handle
            end,
            {{ terms_of('terms') }},
            struct_pack(
                opening_date := sent.valuation_date,
                closing_date := cast(sent.valuation_date + interval 1 year as date)
            )
        ) as due,
    from sent
    left join fund_types on sent.fund_type = fund_types.fund_type
    left join terms
        on
            sent.loaded_on = terms.valuation_date
            and sent.carrier = terms.carrier
            and sent.contract_id = terms.contract_id
    left join handles on sent.run_id = handles.run_id
),

described as (
    select
        valuation_date,
        carrier,
        contract_id,
        owner_id,
        distributor,
        standing,
        fund_type,
        tax_type,
        tax_form,
        income_value as fair_market_value,
        value_source,
        valued_on,
        case
            when standing != 'valued' then null
            when coalesce(income_value != computed_value, true) then 'The carrier''s reported value'
            when is_standard_basis then 'INCOME VALUE'
            else 'INCOME VALUE, off the standard basis'
        end as valuation_method,
        cast(due.on_opening_date as decimal(18, 2)) as payment_on_date,
        cast(due.in_period as decimal(18, 2)) as payments,
        primary_birth_date as birth_date,
        cast(premium as decimal(18, 2)) as premium,
        cast(payment_amount as decimal(18, 2)) as payment_amount,
        payment_start_date,
        nullif(
            concat_ws(
                '; ',
                case
                    when value_source = 'carried'
                        then concat('its value is carried from ', valued_on)
                    when valued_on != valuation_date then concat('its value is of ', valued_on)
                end,
                case
                    when payment_amount is null
                        then 'only its value is reported, so its payments are not known'
                    when due.in_period = 0 and income_value > 0 then 'it pays nothing in the year'
                    when due.in_period > 0 and (payout_type = 'V' or increase_type = 'CPI')
                        then 'its payments vary, so they are estimated'
                end,
                if(primary_death_date <= valuation_date, 'its primary annuitant has died', null)
            ),
            ''
        ) as doubts,
    from scheduled
    union all by name
    select distinct
        valuation_date,
        carrier,
        contract_id,
        owner_id,
        distributor,
        standing,
    from holdings
    where standing = 'rejected'
)

select * from described
