{{ in_group('reserves') }}
{{ config(materialized='table') }}

with contracts as (
    {{ with_copies(
        ref('income_value', 'stg_deferred_annuities'),
        ref('income_value', 'base_deferred_annuities'),
    ) }}
),

settings as (
    select * from {{ ref('income_value', 'stg_settings') }}
),

dates as (
    select distinct
        basis_name,
        valuation_date,
    from {{ ref('income_value', 'int_statutory_tables') }}
),

tables_by_issue_date as (
    select * from {{ ref('income_value', 'int_statutory_tables') }}
    where issued_from is not null
),

bases as (
    select * exclude (rate_tables, purchase_rates, joint_payout_rates)
    from {{ ref('income_value', 'int_reserves__bases') }}
),

valuation_rates as (
    select * from {{ ref('income_value', 'int_valuation_rates') }}
    where law = 'svl' and valuation_basis = 'issue_year'
),

-- Each plan type's rates, by band of guarantee duration.
{% set bands = ['to_5', 'to_10', 'to_20', 'over_20'] %}
annuity_rates as (
    select
        basis_name,
        rate_year,
        not guarantees_future_considerations as adds_single_premium_weight,
        {% for plan_type in 'abc' %}
            list(valuation_rate_pct order by duration_over_years)
            filter (where plan_type = '{{ plan_type | upper }}') as type_{{ plan_type }}_pct,
        {% endfor %}
    from valuation_rates
    where has_cash_settlement
    group by all
),

life_rates as (
    select * from valuation_rates
    where product_class = 'life' and duration_over_years = 20
),

with_tables as (
    select
        contracts.*,
        dates.valuation_date,
        coalesce(upper(contracts.statutory_table), usual.mortality_table) as mortality_table,
    from contracts
    inner join dates on contracts.basis_name = dates.basis_name
    asof left join tables_by_issue_date as usual
        on contracts.basis_name = usual.basis_name and contracts.issue_date >= usual.issued_from
),

{% set own_terms = ['credited_rate_pct', 'minimum_rate_pct', 'guarantee_years'] %}
joined as (
    select
        contracts.*,
        -- noqa: disable=RF02
        bases.* exclude (basis_name, product_code, mortality_table, {{ own_terms | join(', ') }}),
        -- noqa: enable=RF02
        {% for name in own_terms %}
            coalesce(contracts.{{ name }}, bases.{{ name }}) as used_{{ name }},
        {% endfor %}
        annuity_rates.type_a_pct,
        annuity_rates.type_b_pct,
        annuity_rates.type_c_pct,
        life_rates.valuation_rate_pct as life_rate_pct,
        if(life_rates.is_chain_broken, life_rates.formula_rate_pct, null) as unsure_life_rate_pct,
        date_sub('year', contracts.birth_date, contracts.issue_date) as issue_age,
        date_sub('year', contracts.joint_birth_date, contracts.issue_date) as joint_issue_age,
        date_sub('year', contracts.issue_date, contracts.valuation_date) as years_elapsed,
    from with_tables as contracts
    left join bases
        on
            contracts.basis_name = bases.basis_name
            and contracts.product_code = bases.product_code
            and contracts.mortality_table = bases.mortality_table
    left join annuity_rates
        on
            contracts.basis_name = annuity_rates.basis_name
            and year(contracts.issue_date) = annuity_rates.rate_year
            and coalesce(bases.adds_single_premium_weight, false)
            = annuity_rates.adds_single_premium_weight
    left join life_rates
        on
            contracts.basis_name = life_rates.basis_name
            and year(contracts.issue_date) = life_rates.rate_year
),

-- The guarantee duration counts the years in which the guarantee exceeds the life rate.
with_duration as (
    select
        *,
        try_cast(used_guarantee_years as integer) as years_guaranteed,
        if(coalesce(used_credited_rate_pct > life_rate_pct, true), years_guaranteed, 0)
        + if(
            used_minimum_rate_pct > life_rate_pct,
            greatest(last_age + 1 - issue_age - years_guaranteed, 0),
            0
        ) as guarantee_duration_years,
    from joined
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
                when mortality_table not in (select known.mortality_table from bases as known)
                    then {{ unknown_statutory_table('statutory_table') }}
                when last_age is null
                    then concat('product_code "', product_code, '" is not among the products')
                when type_a_pct[4] is null
                    then concat('there are no reference yields for ', year(issue_date))
            end,
            case
                when birth_date > issue_date then 'birth_date is after issue_date'
                when issue_age + years_elapsed not between first_age and last_age
                    then 'the owner is outside the mortality table''s ages'
                else {{ required('birth_date') }}
            end,
            {{ required('gender') }},
            case
                when joint_birth_date is null and joint_gender is null then joint_birth_date_fault
                when joint_birth_date is null then {{ required('joint_birth_date') }}
                when not has_joint_income
                    then 'a joint life is given, but the product has no joint_payout rates'
                when joint_birth_date > issue_date then 'joint_birth_date is after issue_date'
                when joint_issue_age + years_elapsed not between first_age and last_age
                    then 'the joint life is outside the mortality table''s ages'
                else {{ required('joint_gender') }}
            end,
            {{ if_given('death_benefit_base', within('death_benefit_base', 0, 1000000000)) }},
            case
                when death_benefit_rollup_pct > 0 and death_benefit_base_fault is null
                    then {{ required('death_benefit_base') }}
            end,
            {{ within('account_value', 0, 1000000000) }},
            case when has_income_benefit then {{ within('benefit_base', 0, 1000000000) }} end,
            {{ if_given('annual_income', within('annual_income', 0, 1000000000)) }},
            {% for rate in ['credited_rate_pct', 'minimum_rate_pct'] %}
                {{ if_given(rate, between_pct(rate, 0, 25)) }},
                {{ looks_like_a_fraction(rate, 0.15) }},
            {% endfor %}
            case
                when guarantee_years % 1 != 0 then 'guarantee_years is not a whole number'
                else {{ if_given('guarantee_years', within('guarantee_years', 0, 100)) }}
            end,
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
        type_a_pct[1] as claims_rate_pct, -- a claim can be paid in the first year
        {{ rate_for_duration(
            'if(has_market_value_adjustment, type_b_pct, type_c_pct)', 'guarantee_duration_years'
        ) }} as surrender_rate_pct,
        -- The rate in effect is within a quarter point of the formula's, whatever came before.
        {% set is_near = '- unsure_life_rate_pct between -0.24999999 and 0.25' %}
        used_minimum_rate_pct {{ is_near }}
        or (years_guaranteed > 5 and used_credited_rate_pct {{ is_near }}) as is_duration_unsure,
    from with_duration
),

described as (
    select
        {% for column in [
            'basis_name', 'valuation_date', 'source_file', 'source_row', 'carrier', 'contract_id',
            'distributor', 'product_code', 'issue_date', 'mortality_table', 'claims_rate_pct',
            'surrender_rate_pct', 'guarantee_duration_years', 'life_rate_pct', 'is_duration_unsure',
            'can_annuitize', 'has_incidence',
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
            credited_rate := checked.used_credited_rate_pct / 100,
            rollup_rate := checked.rollup_rate_pct / 100,
            checked.rollup_years,
            rider_charge_rate := checked.rider_charge_pct / 100,
            free_withdrawal_rate := checked.free_withdrawal_pct / 100,
            claims_rate := checked.claims_rate_pct / 100,
            surrender_rate := checked.surrender_rate_pct / 100,
            {% for band in bands %}
                income_rate_{{ band }} := checked.type_a_pct[{{ loop.index }}] / 100,
            {% endfor %}
            settings.interpretation,
            waiver_approach := if(
                settings.waiver_approach = 'D' and settings.waiver_cutoff_year is null,
                {{ refuse("'Waiver approach D needs a cut-off: give --waiver-cutoff.'") }},
                settings.waiver_approach
            ),
            settings.waiver_cutoff_year
        ) as terms,
        -- Apart, since warehouses already hold `terms` as it is.
        struct_pack(
            age_reached_in_year := year(checked.valuation_date) - year(checked.birth_date),
            guarantee_years := checked.years_guaranteed,
            minimum_rate := checked.used_minimum_rate_pct / 100,
            {% for band in bands %}
                short_income_rate_{{ band }} := if(
                    checked.can_annuitize, checked.type_c_pct[{{ loop.index }}] / 100, null
                ),
            {% endfor %}
            checked.annuity_certain_years,
            checked.guarantees_current_purchase_rates
        ) as more_terms,
        struct_pack(
            is_rollup_simple := checked.rollup_interest = 'simple',
            base_bonus_rate := checked.base_bonus_pct / 100,
            checked.base_bonus_year,
            checked.joint_gender,
            checked.joint_issue_age,
            joint_age_reached_in_year
            := year(checked.valuation_date) - year(checked.joint_birth_date),
            checked.death_benefit_base,
            death_benefit_rollup_rate := checked.death_benefit_rollup_pct / 100,
            checked.death_benefit_rollup_years
        ) as rider_terms,
    from checked
    cross join settings
)

select * from described
