{{ in_group('payout-reserves') }}

with contracts as (
    select * from {{ ref('income_value', 'int_history__contracts') }}
    where {{ is_restated('payout-reserves') }}
),

settings as (
    select * from {{ ref('income_value', 'stg_settings') }}
),

own_rates as (
    {{ supplied('statutory_rates', ['carrier', 'contract_id', 'rate_pct', 'statutory_table']) }}
),

buckets as (
    select * from {{ ref('income_value', 'int_payout_reserves__buckets') }}
),

bucket_rates as (
    select
        cast(given.year as integer) as rate_year,
        cast(given.quarter as integer) as rate_quarter,
        upper(given.bucket) as bucket,
        cast(given.rate_pct as decimal(18, 8)) as rate_pct,
    from ({{ supplied('bucket_rates', ['year', 'quarter', 'bucket', 'rate_pct']) }}) as given
),

-- Before 2018, by the years from issue to the first payment. An immediate annuity has the weight
-- of the first band.
formula_rates as (
    select
        rate_year,
        list(valuation_rate_pct order by duration_over_years) as by_duration_pct,
    from {{ ref('income_value', 'int_valuation_rates') }}
    where basis_name = 'book' and not has_cash_settlement and rate_year < 2018
    group by rate_year
),

bases as (
    select
        'book' as basis_name,
        dates.valuation_date,
        settings.statutory_table,
    from ({{ restated_dates('payout-reserves') }}) as dates
    cross join settings
),

handles as materialized (
    select
        valuation_date,
        issued_from,
        mortality_table,
        first_age,
        last_age,
        generational_basis(
            valuation_date, male_mortality, female_mortality, male_improvement, female_improvement
        ) as basis_handle,
    from ({{ statutory_tables('bases') }})
),

tables_by_issue_date as (
    select * from handles
    where issued_from is not null
),

tables_by_name as (
    select distinct * exclude (issued_from) from handles
),

with_tables as (
    select
        contracts.*,
        cast(own_rates.rate_pct as decimal(18, 8)) as own_rate_pct,
        coalesce(upper(own_rates.statutory_table), usual.mortality_table) as table_name,
        -- A part of a year counts as one, since each band runs up to a whole number of them.
        date_sub('year', contracts.issue_date, contracts.payment_start_date - 1) + 1
            as years_deferred,
    from contracts
    cross join settings
    asof left join tables_by_issue_date as usual
        on
            contracts.valuation_date = usual.valuation_date
            and coalesce(
                contracts.issue_date,
                if(settings.statutory_table is null, null, contracts.valuation_date)
            ) >= usual.issued_from
    left join own_rates
        on contracts.carrier = own_rates.carrier and contracts.contract_id = own_rates.contract_id
),

{% set rates = {
    'air': 'cast(100 * contracts.assumed_interest_rate as decimal(18, 8))',
    'contract': 'contracts.own_rate_pct',
    'setting': 'settings.statutory_rate_pct',
    'bucket': 'bucket_rates.rate_pct',
    'formula': rate_for_duration('formula_rates.by_duration_pct', 'contracts.years_deferred'),
} %}
rated as (
    select
        contracts.*,
        named.mortality_table,
        named.basis_handle,
        buckets.bucket as rate_bucket,
        buckets.reference_period_years,
        buckets.warnings as bucket_warnings,
        coalesce({{ rates.values() | join(', ') }}) as valuation_rate_pct,
        case
            {% for name, rate in rates.items() %}
                when {{ rate }} is not null then '{{ name }}'
            {% endfor %}
        end as rate_source,
        least(contracts.primary_age_months, contracts.secondary_age_months) // 12
        < named.first_age
        or greatest(contracts.primary_age_months, contracts.secondary_age_months) // 12
        > named.last_age as is_outside_table,
    from with_tables as contracts
    cross join settings
    left join tables_by_name as named
        on
            contracts.valuation_date = named.valuation_date
            and contracts.table_name = named.mortality_table
    left join buckets
        on
            contracts.valuation_date = buckets.valuation_date
            and contracts.carrier = buckets.carrier
            and contracts.contract_id = buckets.contract_id
    left join bucket_rates
        on
            year(contracts.issue_date) = bucket_rates.rate_year
            and quarter(contracts.issue_date) = bucket_rates.rate_quarter
            and buckets.bucket = bucket_rates.bucket
    left join formula_rates on year(contracts.issue_date) = formula_rates.rate_year
),

checked as (
    select
        *,
        case
            when table_name is not null and basis_handle is null
                then {{ unknown_statutory_table('table_name') }}
            when issue_date is null and (basis_handle is null or valuation_rate_pct is null)
                then 'issue_date is missing, and the table and the rate go by it'
            when valuation_rate_pct is null and year(issue_date) < 2018
                then concat('there are no reference yields for ', year(issue_date))
            when valuation_rate_pct is null and exists (select 1 from bucket_rates)
                then concat(
                    'the bucket rates have no row for "',
                    year(issue_date), ' Q', quarter(issue_date), ' ', rate_bucket, '"'
                )
            when valuation_rate_pct is null
                then 'VM-22 sets the rate from 2018, and none was supplied'
            when is_outside_table then 'an annuitant is outside the statutory table''s ages'
        end as why_no_reserve,
    from rated
),

valued as (
    select
        *,
        annuity_value(
            if(why_no_reserve is null, basis_handle, null),
            struct_insert(
                {{ terms_of('checked', {'assumed_interest_rate': 'valuation_rate_pct / 100'}) }},
                primary_birth_date := primary_birth_date,
                secondary_birth_date := secondary_birth_date
            )
        ) as apv,
    from checked
),

reserves as (
    select
        valuation_date,
        carrier,
        contract_id,
        income_value,
        cast(apv.income_value as decimal(18, 2)) as statutory_reserve,
        mortality_table,
        cast(valuation_rate_pct as decimal(18, 8)) as valuation_rate_pct,
        why_no_reserve,
        rate_source,
        rate_bucket,
        reference_period_years,
        if(rate_source = 'bucket', nullif(bucket_warnings, ''), null) as warnings,
    from valued
)

{{ with_run_id('reserves') }}
