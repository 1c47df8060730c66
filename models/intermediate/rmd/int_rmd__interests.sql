{{ in_group('rmd') }}
{{ config(materialized='table') }}

{% set group_key = [
    'basis_name', 'carrier', 'rider_mix', 'age_from', 'cover_years_from', 'moneyness_pct_from',
] %}

with contracts as materialized (
    select
        {% for column in group_key + [
            'valuation_date', 'contract_id', 'distributor', 'source_file', 'source_row', 'doubts',
            'age', 'account_value', 'divisor_table', 'divisor', 'first_distribution_year',
            'is_return_of_premium_alone', 'not_pro_rata', 'projected', 'seriatim_apv',
            'owner_id', 'fund_type', 'tax_type', 'has_distributions', 'spouse_years_younger',
        ] %}
            {{ column }},
        {% endfor %}
    from {{ ref('income_value', 'int_rmd__grouped') }}
),

settings as (
    select * from {{ ref('income_value', 'stg_settings') }}
),

-- The sample is by a hash of the id, so that row order changes nothing.
samples as (
    select
        {% for column in group_key %}
            contracts.{{ column }},
        {% endfor %}
        arg_min(
            struct_pack(contracts.seriatim_apv, contracts.account_value),
            md5(contracts.contract_id),
            settings.rmd_factor_sample
        ) as sampled,
    from contracts
    cross join settings
    group by all
),

factors as (
    select
        * exclude (sampled),
        len(sampled) as contracts_sampled,
        coalesce(
            list_sum([x.seriatim_apv for x in sampled])
            / nullif(list_sum([x.account_value for x in sampled]), 0),
            0
        ) as factor,
    from samples
),

both_approaches as (
    select
        contracts.*,
        settings.rmd_approach as approach,
        factors.contracts_sampled,
        factors.factor,
        cast(factors.factor * contracts.account_value as decimal(18, 2)) as factor_apv,
    from contracts
    inner join factors
        on {% for column in group_key %}
            {{ "and" if not loop.first }} contracts.{{ column }} = factors.{{ column }}
        {% endfor %}
    cross join settings
),

chosen as (
    select
        *,
        if(approach = 'factor', factor_apv, seriatim_apv) as additional_benefits_apv,
    from both_approaches
),

tested as (
    select
        *,
        case
            when is_return_of_premium_alone is null
                then ['none', 'No additional benefit is in force.']
            when is_return_of_premium_alone
                then ['return_of_premium', 'The only extra is a return of premium at death.']
            when not_pro_rata is not null
                then ['none', concat('The ', not_pro_rata, ' is not reduced pro rata.')]
            when 5 * additional_benefits_apv > account_value
                then ['none', 'The account and the extras come to more than 120% of the account.']
            else [
                '120_percent',
                'Each extra is pro rata or a return of premium, and they add 20% at most.'
            ]
        end as verdict,
    from chosen
),

interests as (
    select
        * exclude (verdict),
        verdict[1] as exclusion,
        verdict[2] as exclusion_reason,
        cast(
            account_value + if(verdict[1] = 'none', additional_benefits_apv, 0) as decimal(18, 2)
        ) as entire_interest,
        cast(year(valuation_date) + 1 as integer) as distribution_year,
    from tested
)

select * from interests
