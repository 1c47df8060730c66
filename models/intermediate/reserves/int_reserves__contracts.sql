{{ config(materialized='table') }}

with contracts as (
    {{ with_copies(ref('stg_deferred_annuities'), ref('base_deferred_annuities')) }}
),

settings as (
    select * from {{ ref('stg_settings') }}
),

dates as (
    select distinct
        basis_name,
        valuation_date,
    from {{ ref('int_statutory_tables') }}
),

bases as (
    select * exclude (valuation_date, rate_tables) from {{ ref('int_reserves__bases') }}
),

issue_year_rates as (
    select * from {{ ref('int_valuation_rates') }}
    where
        valuation_basis = 'issue_year'
        and has_cash_settlement
        and guarantees_future_considerations
),

-- Claims and surrenders take the product's guarantee duration. Income takes any of the four.
{% set bands = {'to_5': 0, 'to_10': 5, 'to_20': 10, 'over_20': 20} %}
rates as (
    select
        products.basis_name,
        products.product_code,
        rates.rate_year,
        {% for name, plan_type in [
            ('claims', "'A'"), ('surrender', "if(products.has_market_value_adjustment, 'B', 'C')"),
        ] %}
            arg_max(rates.valuation_rate_pct, rates.duration_over_years) filter (
                where
                rates.plan_type = {{ plan_type }}
                and rates.duration_over_years < greatest(products.guarantee_years, 1)
            ) as {{ name }}_rate_pct,
        {% endfor %}
        {% for band, years in bands.items() %}
            any_value(rates.valuation_rate_pct)
            filter (where rates.plan_type = 'A' and rates.duration_over_years = {{ years }})
                as income_rate_{{ band }}_pct,
        {% endfor %}
    from {{ ref('stg_products') }} as products
    inner join issue_year_rates as rates on products.basis_name = rates.basis_name
    group by all
),

joined as (
    select
        contracts.*,
        dates.valuation_date,
        bases.* exclude (basis_name, product_code), -- noqa: RF02
        rates.* exclude (basis_name, product_code), -- noqa: RF02
        date_sub('year', contracts.birth_date, contracts.issue_date) as issue_age,
        date_sub('year', contracts.issue_date, dates.valuation_date) as years_elapsed,
    from contracts
    inner join dates on contracts.basis_name = dates.basis_name
    asof left join bases
        on
            contracts.basis_name = bases.basis_name
            and contracts.product_code = bases.product_code
            and contracts.issue_date >= bases.issued_from
    left join rates
        on
            contracts.basis_name = rates.basis_name
            and contracts.product_code = rates.product_code
            and year(contracts.issue_date) = rates.rate_year
),

checked as (
    select
        *,
        cast(issue_date + to_years(years_elapsed) as date) as last_anniversary,
        cast(issue_date + to_years(years_elapsed + 1) as date) as next_anniversary,
        concat_ws(
            '; ',
            {{ identity_reason() }},
            case
                when {{ is_zero_date('issue_date') }} then {{ zero_date('issue_date') }}
                when issue_date > valuation_date then 'issue_date is after the valuation date'
                else {{ required('issue_date') }}
            end,
            case
                when product_code is null then 'product_code is missing'
                when issue_date is null then null
                when mortality_table is null
                    then concat('product_code "', product_code, '" is not among the products')
                when income_rate_over_20_pct is null
                    then concat('there are no reference yields for ', year(issue_date))
            end,
            case
                when birth_date > issue_date then 'birth_date is after issue_date'
                when issue_age + years_elapsed not between first_age and last_age
                    then 'the owner is outside the mortality table''s ages'
                else {{ required('birth_date') }}
            end,
            {{ required('gender') }},
            {{ within('account_value', 0, 1000000000) }},
            case when has_income_benefit then {{ within('benefit_base', 0, 1000000000) }} end,
            {{ if_given('annual_income', within('annual_income', 0, 1000000000)) }},
            case
                when annual_income > 0 and not has_income_benefit
                    then 'annual_income is given, but the product has no income benefit'
                when income_start_date not between issue_date and valuation_date
                    then 'income_start_date is not between issue_date and the valuation date'
                when annual_income > 0 then {{ required('income_start_date') }}
                when income_start_date is not null and annual_income_fault is null
                    then 'income has started, but annual_income is missing'
                else income_start_date_fault
            end
        ) as own_reasons,
    from joined
),

described as (
    select
        {% for column in [
            'basis_name', 'valuation_date', 'source_file', 'source_row', 'carrier', 'contract_id',
            'distributor', 'product_code', 'issue_date', 'mortality_table', 'claims_rate_pct',
            'surrender_rate_pct',
        ] %}
            checked.{{ column }},
        {% endfor %}
        coalesce(checked.row_fault, checked.record_fault, nullif(checked.own_reasons, ''))
            as reasons,
        struct_pack(
            checked.gender,
            checked.issue_age,
            checked.years_elapsed,
            year_fraction := (checked.valuation_date - checked.last_anniversary)
            / (checked.next_anniversary - checked.last_anniversary),
            checked.account_value,
            benefit_base := if(checked.has_income_benefit, checked.benefit_base, null),
            checked.annual_income,
            income_start_year := date_sub('year', checked.issue_date, checked.income_start_date - 1)
            + 1,
            credited_rate := checked.credited_rate_pct / 100,
            rollup_rate := checked.rollup_rate_pct / 100,
            checked.rollup_years,
            rider_charge_rate := checked.rider_charge_pct / 100,
            free_withdrawal_rate := checked.free_withdrawal_pct / 100,
            claims_rate := checked.claims_rate_pct / 100,
            surrender_rate := checked.surrender_rate_pct / 100,
            {% for band in bands %}
                income_rate_{{ band }} := checked.income_rate_{{ band }}_pct / 100,
            {% endfor %}
            settings.interpretation,
            waiver_approach := if(
                settings.waiver_approach = 'D' and settings.waiver_cutoff_year is null,
                {{ refuse("'Waiver approach D needs a cut-off: give --waiver-cutoff.'") }},
                settings.waiver_approach
            ),
            settings.waiver_cutoff_year
        ) as terms,
    from checked
    cross join settings
)

select * from described
