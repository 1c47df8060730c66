{{ in_group('rmd') }}
{{ config(materialized='table') }}

with benefits as not materialized (
    select * from {{ ref('income_value', 'int_rmd__benefits') }}
),

-- A much younger spouse has other divisors, and so a basis of their own.
bases as materialized (
    select
        *,
        rmd_basis(mortality, divisors) as basis_handle,
    from (
        select
            *,
            0 as years_younger,
        from {{ ref('income_value', 'int_rmd__bases') }}
        union all by name
        select
            single.* exclude (divisors), -- noqa: RF02
            joint.*,
        from {{ ref('income_value', 'int_rmd__bases') }} as single
        cross join {{ ref('income_value', 'int_rmd__joint_divisors') }} as joint
        where single.basis_name = 'book'
    ) as all_bases
),

fund_types as (
    {{ tax_types('benefits') }}
),

start_ages as (
    select
        *,
        lead(born_from, 1, date 'infinity') over (order by born_from) as born_before,
    from {{ ref('income_value', 'rmd_start_ages') }}
),

-- A torn row may be one of a contract's benefits, so it spoils any contract with its id.
torn as (
    select distinct contract_id from benefits
    where row_fault is not null
),

gathered as (
    select
        basis_name,
        valuation_date,
        carrier,
        contract_id,
        {% for column in rmd_contract_columns() + ['age', 'distributor', 'source_file', 'doubts'] %}
            min({{ column }}) as {{ column }},
        {% endfor %}
        min(source_row) as source_row,
        min(spoilt_carrier) as spoilt_carrier,
        min({{ spouse_years_younger() }})
        filter (where own_reasons is null and beneficiary_birth_date is null)
            as spouse_years_younger,
        list(rider) as riders,
        count(own_reasons) > 0 as has_bad_row,
        concat_ws(
            ', ',
            {% for column in rmd_contract_columns() %}
                if(min({{ column }}) != max({{ column }}), '{{ column }}', null)
                {{- "," if not loop.last }}
            {% endfor %}
        ) as disagreements,
        -- A benefit that has ended is no longer an extra.
        bool_and(is_return_of_premium) filter (where rider.years > 0) as is_return_of_premium_alone,
        min(benefit_type)
        filter (where rider.years > 0 and not (is_return_of_premium or is_pro_rata))
            as not_pro_rata,
    from benefits
    group by basis_name, valuation_date, carrier, contract_id
),

-- The life expectancy at the age reached in the first year, less one for each later year.
with_beneficiaries as (
    select
        gathered.* exclude (first_distribution_year), -- noqa: RF02
        gathered.beneficiary_birth_date is not null as is_inherited,
        try_cast(
            coalesce(gathered.first_distribution_year, gathered.final_distribution_year) as integer
        ) as beneficiarys_first_year,
        round(
            single_life.life_expectancy
            - (year(gathered.valuation_date) + 1 - beneficiarys_first_year),
            1
        ) as first_divisor,
        cast(
            greatest(
                least(
                    gathered.final_distribution_year - year(gathered.valuation_date),
                    ceil(first_divisor),
                    999
                ),
                1
            ) as integer
        ) as years_to_final_distribution,
    from gathered
    left join {{ ref('income_value', 'rmd_single_life') }} as single_life
        on
            not gathered.has_bad_row
            and gathered.first_distribution_year is not null
            and least(gathered.first_distribution_year - year(gathered.beneficiary_birth_date), 120)
            = single_life.age
),

judged as (
    select
        gathered.*,
        case
            when fund_types.tax_type = 'non_qualified' or not gathered.is_inherited
                then coalesce(fund_types.tax_type, 'unknown')
            else 'inherited'
        end as tax_type,
        gathered.is_inherited
        or coalesce(fund_types.tax_type not in ('non_qualified', 'roth', 'qlac'), true)
            as has_distributions,
        bases.basis_handle,
        if(gathered.is_inherited, 'single_life', bases.divisor_table) as divisor_table,
        list_count([x.benefit_type for x in gathered.riders])
        - list_unique([x.benefit_type for x in gathered.riders]) + 1 as copies,
        case
            when gathered.years_to_final_distribution = 1 then 1
            when gathered.is_inherited then gathered.first_divisor
            else bases.divisors[gathered.age + 2]
        end as divisor,
        coalesce(
            bases.mortality_age_weight,
            date_sub('month', gathered.birth_date, gathered.valuation_date) % 12 / 12
        ) as mortality_age_weight,
        coalesce(
            gathered.beneficiarys_first_year,
            cast(year(gathered.birth_date + to_months(start_ages.start_age_months)) as integer)
        ) as first_distribution_year,
        gathered.has_bad_row or torn.contract_id is not null as is_incomplete,
    from with_beneficiaries as gathered
    inner join bases
        on
            gathered.basis_name = bases.basis_name
            and coalesce(gathered.spouse_years_younger, 0) = bases.years_younger
    left join fund_types on gathered.fund_type = fund_types.fund_type
    -- Not an as-of join, which would sort the whole book.
    left join start_ages
        on
            gathered.birth_date >= start_ages.born_from
            and gathered.birth_date < start_ages.born_before
    left join torn on gathered.contract_id = torn.contract_id and gathered.basis_name = 'book'
),

checked as (
    select
        *,
        coalesce(
            {{ identity_reason('contract_id and benefit_type') }},
            'its rows disagree on ' || nullif(disagreements, '')
        ) as shared_reason,
        struct_pack(
            age,
            account_value,
            growth_rate := growth_rate_pct / 100,
            discount_rate := discount_rate_pct / 100,
            lapse_rate := lapse_rate_pct / 100,
            mortality_age_weight,
            years_to_first_distribution := cast(
                if(has_distributions, first_distribution_year - year(valuation_date), 999)
                as integer
            )
        ) as terms,
        struct_pack(first_divisor, years_to_final_distribution) as beneficiary_terms,
    from judged
),

-- A null handle skips the contract.
valued as (
    select
        {% for column in [
            'basis_name', 'valuation_date', 'carrier', 'contract_id', 'distributor', 'source_file',
            'source_row', 'doubts', 'shared_reason', 'age', 'account_value', 'divisor_table',
            'divisor', 'first_distribution_year', 'is_return_of_premium_alone', 'not_pro_rata',
            'terms', 'riders', 'owner_id', 'fund_type', 'tax_type', 'has_distributions',
            'spouse_years_younger', 'beneficiary_terms',
        ] %}
            {{ column }},
        {% endfor %}
        additional_benefits(
            if(is_incomplete or shared_reason is not null, null, basis_handle),
            struct_concat(terms, beneficiary_terms),
            riders
        ) as projected,
    from checked
)

select * from valued
