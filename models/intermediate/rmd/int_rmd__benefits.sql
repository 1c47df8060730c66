{{ in_group('rmd') }}
{{ config(materialized='table') }}

-- An inherited contract's benefits last for its beneficiary's life.
with benefits as (
    select
        * replace (coalesce(beneficiary_birth_date, birth_date) as birth_date),
        coalesce(first_distribution_year, final_distribution_year) as earliest_distribution_year,
    from {{ ref('income_value', 'stg_rmd_benefits') }}
),

bases as (
    select * from {{ ref('income_value', 'int_rmd__bases') }}
),

settings as (
    select * from {{ ref('income_value', 'stg_settings') }}
),

dated as (
    select
        benefits.*,
        bases.valuation_date,
        bases.first_age,
        bases.last_age,
        settings.dollar_for_dollar,
        cast(year(bases.valuation_date) - year(benefits.birth_date) as integer) as age,
        case
            when benefits.benefit_type = 'glwb'
                then coalesce(benefits.fee_basis = 'opening_base', false)
            else benefits.benefit_type not in ('annuitization_bonus', 'persistency_bonus', 'none')
        end as has_base,
    from benefits
    inner join bases on benefits.basis_name = bases.basis_name
    cross join settings
),

-- Duplicates and disagreements need a contract's other rows, so the next model finds them.
checked as (
    select
        *,
        concat_ws(
            '; ',
            case
                when birth_date > valuation_date then 'birth_date is after the valuation date'
                when age not between first_age and last_age
                    then concat(
                        'the owner is outside the mortality table''s ages (',
                        first_age, ' to ', last_age, ')'
                    )
                else {{ required('birth_date') }}
            end,
            case when beneficiary_birth_date is null then {{ spouse_reason() }} end,
            {% for year in ['first_distribution_year', 'final_distribution_year'] %}
                case
                    when {{ year }} % 1 != 0 then '{{ year }} is not a whole number'
                    else {{ if_given(year, within(year, 1900, 2199)) }}
                end,
            {% endfor %}
            case
                when beneficiary_birth_date is null and earliest_distribution_year is null
                    then beneficiary_birth_date_fault
                when beneficiary_birth_date is null then {{ required('beneficiary_birth_date') }}
                when earliest_distribution_year is null
                    then 'a beneficiary needs first_distribution_year or final_distribution_year'
                when earliest_distribution_year < year(beneficiary_birth_date)
                    then 'distributions start before beneficiary_birth_date'
                when final_distribution_year < first_distribution_year
                    then 'final_distribution_year is before first_distribution_year'
                when year(valuation_date) + 1 < 2022
                    then 'there is no Single Life Table for a beneficiary before 2022'
            end,
            {{ within('account_value', 0, 1000000000) }},
            {{ between_pct('growth_rate_pct', -25, 25) }},
            {{ between_pct('discount_rate_pct', 0, 25) }},
            {{ between_pct('lapse_rate_pct', 0, 100) }},
            {{ required('benefit_type') }},
            case when has_base then {{ within('benefit_base', 0, 1000000000) }} end,
            case
                when benefit_type in ('none', 'glwb') then null
                when benefit_end_age % 1 != 0 then 'benefit_end_age is not a whole number'
                when benefit_type is not null then {{ within('benefit_end_age', 1, 150) }}
            end,
            base_reduction_fault,
            timing_fault,
            fee_basis_fault,
            is_return_of_premium_fault,
            {{ if_given('rollup_rate_pct', between_pct('rollup_rate_pct', 0, 25)) }},
            {{ if_given('fee_rate_pct', between_pct('fee_rate_pct', 0, 10)) }},
            case
                when fee_rate_pct > 0 and fee_basis_fault is null then {{ required('fee_basis') }}
            end,
            case when timing = 'dated' then {{ within('year_fraction', 0, 1) }} end,
            case
                when benefit_type in ('gmib', 'two_tier', 'annuitization_bonus')
                    then {{ between_pct('election_rate_pct', 0, 100) }}
            end,
            case
                when benefit_type in ('eedb', 'annuitization_bonus', 'persistency_bonus')
                    then {{ between_pct('benefit_share_pct', 0, 100) }}
            end,
            {{ if_given('cap_pct', between_pct('cap_pct', 0, 1000)) }},
            case when benefit_type = 'gmib' then {{ between_pct('payout_ratio_pct', 0, 200) }} end,
            case
                when benefit_type in ('gmwb', 'glwb')
                    then nullif(
                        concat_ws(
                            '; ',
                            {{ more_than_zero('annual_withdrawal') }},
                            {{ between_pct('utilization_pct', 0, 100) }},
                            case
                                when timing != 'year_end'
                                    then concat('a ', benefit_type, '''s timing is year_end')
                            end
                        ),
                        ''
                    )
            end,
            case
                when
                    is_return_of_premium = 'Y'
                    and (
                        benefit_type != 'gmdb'
                        or rollup_rate_pct > 0
                        or coalesce(base_reduction, 'none') = 'none'
                    )
                    then 'a return of premium is a gmdb with a base_reduction and no roll-up'
            end
        ) as own_reasons,
        concat_ws(
            '; ',
            {% for column in ['growth', 'discount', 'lapse', 'rollup', 'election'] %}
                {{ looks_like_a_fraction(column ~ '_rate_pct', below=0.2) }},
            {% endfor %}
            spoilt_owners,
            {{ zero_date('birth_date') }},
            {{ zero_date('spouse_birth_date') }},
            case
                when benefit_type = 'glwb' and benefit_end_age < 120
                    then 'a glwb is for life, so its benefit_end_age was not used'
            end,
            {{ looks_like_a_fraction('fee_rate_pct', below=0.03) }},
            {{ looks_like_a_fraction('payout_ratio_pct', below=2) }},
            {{ looks_like_a_fraction('utilization_pct', below=1.01) }}
        ) as doubts,
    from dated
),

classified as (
    select
        basis_name,
        valuation_date,
        source_file,
        source_row,
        carrier,
        contract_id,
        distributor,
        {% for column in rmd_contract_columns() %}
            {{ column }},
        {% endfor %}
        age,
        row_fault,
        spoilt_carrier,
        coalesce(row_fault, record_fault, nullif(own_reasons, '')) as own_reasons,
        nullif(doubts, '') as doubts,
        benefit_type,
        coalesce(is_return_of_premium = 'Y', false) as is_return_of_premium,
        -- Pro rata: a withdrawal cannot raise the entire interest in proportion to the account.
        case
            when benefit_type = 'glwb' then false
            when not has_base or starts_with(base_reduction, 'pro_rata') then true
            when base_reduction = 'dollar' or benefit_type = 'gmwb'
                then
                    dollar_for_dollar = 'when_proportional'
                    and benefit_type != 'eedb'
                    and benefit_base <= account_value
            when benefit_type = 'eedb'
                then coalesce(
                    benefit_share_pct / 100 * (account_value - benefit_base)
                    <= cap_pct / 100 * benefit_base,
                    true
                )
            else false
        end as is_pro_rata,
        struct_pack(
            benefit_type,
            years := if(
                benefit_type = 'none' or own_reasons != '',
                0,
                cast(
                    greatest(
                        least(if(benefit_type = 'glwb', null, benefit_end_age), last_age + 1) - age,
                        0
                    ) as integer
                )
            ),
            timing := coalesce(
                timing, if(benefit_type in ('gmdb', 'eedb'), 'mid_year', 'year_end')
            ),
            year_fraction,
            base := if(has_base, benefit_base, null),
            base_reduction := coalesce(base_reduction, if(benefit_type = 'gmwb', 'dollar', 'none')),
            fee_basis,
            annual_withdrawal,
            {% for name in [
                'rollup_rate', 'fee_rate', 'election_rate', 'benefit_share', 'cap', 'payout_ratio',
                'utilization',
            ] %}
                {{ name }} := {{ name }}_pct / 100{{ "," if not loop.last }}
            {% endfor %}
        ) as rider,
    from checked
)

select * from classified
